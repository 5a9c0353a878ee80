import { serveTasks } from "@epistrata/inference/node";
import { countryAnalyser } from "./one-country.js";

serveTasks(countryAnalyser);
