import { serveTasks } from "@epistrata/inference/node";
import { project, type ProjectionTask } from "../posterior/project.js";
import { prepareStudy, type StudyRequest } from "../study/study.js";

serveTasks((request: StudyRequest) => {
  const study = prepareStudy(request);
  return (task: ProjectionTask) => project(study, task);
});
