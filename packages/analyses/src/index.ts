export { saveFile, saveFiles } from "./store/files.js";
