import { Type } from "typebox";
import { found } from "../../refusal.js";
import { ById, closed, Name, Nothing, PAGING, someOf } from "../../schemas/common.js";
import { FurtherOptions } from "../../schemas/options.js";
import { History, NewTask, State, Task } from "../../schemas/task.js";
import type { Service } from "../../service.js";
import { historyIn } from "../../solver/outputs.js";
import { hasEnded } from "../../store/tasks.js";
import type { Api } from "../api.js";

const tags = ["Tasks"];
const ONE_TASK = { tags, params: ById, response: { 200: Task } };

export function taskRoutes(app: Api, { store, tasks }: Service): void {
  type Request = { user: { id: string }; params: { id: string } };
  const owned = ({ user, params }: Request) => found(store.tasks.owned(params.id, user.id), "task");
  const detail = (request: Request) => tasks.detailOf(owned(request));

  app.post(
    "/api/tasks",
    { schema: { tags, summary: "Make a task, to start now or later", body: NewTask, response: { 201: Task } } },
    async ({ user, body }, reply) => reply.code(201).send(tasks.summaryOf(tasks.create(user.id, body))),
  );

  const querystring = someOf({ ...PAGING, state: State, instance: NewTask.properties.instance });
  const Listed = closed({ tasks: Type.Array(Task), total: Type.Integer() }, "A page of the list");
  app.get(
    "/api/tasks",
    { schema: { tags, summary: "List your tasks", querystring, response: { 200: Listed } } },
    async ({ user, query }) => {
      const { rows, total } = store.tasks.list(user.id, query);
      return { tasks: rows.map((task) => tasks.summaryOf(task)), total };
    },
  );

  app.get("/api/tasks/:id", { schema: { ...ONE_TASK, summary: "Get a task's state, progress and result" } }, detail);

  const Course = closed({ history: History }, "The progress over all runs");
  app.get(
    "/api/tasks/:id/history",
    { schema: { ...ONE_TASK, summary: "Get the incumbent and the bound over time", response: { 200: Course } } },
    async (request) => {
      const task = owned(request);
      return { history: await historyIn(store.taskFolder(task.id), hasEnded(task)) };
    },
  );

  const changes = someOf({ name: Name, published: Type.Boolean(), notify: Type.Boolean() });
  app.patch(
    "/api/tasks/:id",
    { schema: { ...ONE_TASK, summary: "Rename, publish or withdraw a task", body: changes } },
    async (request) => {
      store.tasks.update(owned(request).id, request.body);
      return detail(request);
    },
  );

  app.post("/api/tasks/:id/start", { schema: { ...ONE_TASK, summary: "Start a draft" } }, async (request) => {
    tasks.start(owned(request));
    return detail(request);
  });

  app.post(
    "/api/tasks/:id/cancel",
    { schema: { ...ONE_TASK, summary: "Cancel a task; one that runs first saves its result and checkpoint" } },
    async (request) => {
      tasks.cancel(owned(request));
      return detail(request);
    },
  );

  const further = someOf({ options: FurtherOptions });
  app.post(
    "/api/tasks/:id/continue",
    { schema: { ...ONE_TASK, summary: "Continue a task from its checkpoint; limits count anew", body: further } },
    async (request) => {
      tasks.continue(owned(request), request.body.options ?? {});
      return detail(request);
    },
  );

  app.delete(
    "/api/tasks/:id",
    { schema: { ...ONE_TASK, summary: "Delete a task and its files, and end its job", response: { 204: Nothing } } },
    async (request, reply) => {
      await tasks.delete(owned(request));
      return reply.code(204).send(null);
    },
  );
}
