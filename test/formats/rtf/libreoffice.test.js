import { describeLibreOfficeReading } from "../../support/libreoffice-reading.js";
import { write } from "./helpers.js";

describeLibreOfficeReading("rtf", write, [...Array(8).fill(0), 1251, 932, 10000, 20866]);
