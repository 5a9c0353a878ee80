import { serveTarget } from "@epistrata/inference/node";
import { schoolClosureTarget } from "../calibration/target.js";

serveTarget(schoolClosureTarget);
