export type { Report } from "./kit/index.js";
