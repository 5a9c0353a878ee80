import { serveTasks, targetHandler } from "@epistrata/inference/node";
import { targetOf } from "../calibration/target.js";
import { project } from "../posterior/project.js";
import { prepareStudy, type StudyRequest } from "../study/study.js";
import type { StudyTask } from "./cores.js";

serveTasks((request: StudyRequest) => {
  const study = prepareStudy(request);
  const calibrate = targetHandler(targetOf(study));
  return (task: StudyTask) =>
    "projection" in task ? project(study, task.projection) : calibrate(task.calibration);
});
