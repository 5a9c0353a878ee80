import { serveTasks } from "@epistrata/inference/node";
import { simulator } from "./epidemic/experiment.js";

serveTasks(simulator);
