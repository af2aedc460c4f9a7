// Import it before the engine's first use. Only some versions of Node count WebAssembly's memory as external.
let coreMemory;

WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
  construct(Instance, args) {
    const instance = new Instance(...args);
    coreMemory ??= instance.exports.memory;
    return instance;
  },
});

/** The bytes of the JavaScript heap, its typed arrays and all of the core's memory, once the dropped are collected. */
export async function bytesInUse() {
  for (let round = 0; round < 3; round++) {
    globalThis.gc();
    await new Promise((resolve) => setTimeout(resolve));
  }
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers + (coreMemory?.buffer.byteLength ?? 0);
}
