import { serveTarget } from "@epistrata/inference/node";
import { targetOf } from "./problems.js";

serveTarget(targetOf);
