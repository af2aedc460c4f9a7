// Following links.
import { announce } from "./events.js";

const FOLLOWED = ["http:", "https:", "mailto:"];

/** The address that a link leads to, if it is one that is safe to open. */
export function safeAddress(link: string): string | undefined {
  const text = link.replace(/^"(.*)"$/s, "$1").replace(/^www\./i, "https://$&");
  const url = URL.canParse(text) ? new URL(text) : undefined;
  return url && FOLLOWED.includes(url.protocol) ? url.href : undefined;
}

export function followLink(element: HTMLElement, link: string): void {
  const url = safeAddress(link);
  if (url && announce(element, "linkclick", { url })) window.open(url, "_blank", "noopener,noreferrer");
}
