/** Following a task live, by server-sent events. */
import { PassThrough } from "node:stream";
import { Type } from "typebox";
import { toJson } from "../../json.js";
import { found, Refusal, warn } from "../../refusal.js";
import { ById } from "../../schemas/common.js";
import type { Service } from "../../service.js";
import { hasEnded } from "../../store/tasks.js";
import { type Api, bearerOf } from "../api.js";

const MOST_STREAMS = 200;
const HEARTBEAT_MILLISECONDS = 15_000;

export function eventRoutes(app: Api, { store, tasks, tokens }: Service): void {
  const streams = new Map<string, number>();
  const count = (user: string, change: number) => streams.set(user, (streams.get(user) ?? 0) + change);
  const schema = {
    tags: ["Tasks"],
    summary: "Follow a task: an event now and at each change, until it has ended",
    params: ById,
    produces: ["text/event-stream"],
    response: { 200: Type.Unknown({ description: "Each event's data is the task, as JSON" }) },
  };

  app.get("/api/tasks/:id/events", { schema, exposeHeadRoute: false }, async (request, reply) => {
    const user = request.user.id;
    const { id } = found(store.tasks.owned(request.params.id, user), "task");
    if ((streams.get(user) ?? 0) >= MOST_STREAMS) throw new Refusal(429, `you follow ${MOST_STREAMS} tasks already`);
    const stream = new PassThrough();
    let sent = "";
    let sending = Promise.resolve();

    // A slow client misses states, and gets the latest once it has caught up.
    const send = async (): Promise<void> => {
      if (!stream.writable || stream.writableNeedDrain) return;
      const task = store.tasks.owned(id, user);
      const data = task ? toJson(await tasks.detailOf(task)) : sent;
      if (!stream.writable) return;
      if (data !== sent) stream.write(`data: ${data}\n\n`);
      sent = data;
      if (!task || hasEnded(task)) stream.end();
    };
    const beat = async (): Promise<void> => {
      const role = (await tokens.userOf(bearerOf(request)))?.role;
      if (role !== "member" && role !== "admin") stream.end();
      else if (stream.writable && !stream.writableNeedDrain) stream.write(":\n\n");
    };
    const inTurn = (step: () => Promise<void>) => (): void => {
      sending = sending.then(step).catch((error) => {
        warn("sending events", error);
        stream.destroy();
      });
    };

    const onChange = inTurn(send);
    const timer = setInterval(inTurn(beat), HEARTBEAT_MILLISECONDS);
    count(user, 1);
    store.tasks.changes.on(id, onChange);
    stream.on("drain", onChange).on("close", () => {
      count(user, -1);
      clearInterval(timer);
      store.tasks.changes.off(id, onChange);
    });
    onChange();
    return reply.type("text/event-stream").header("x-accel-buffering", "no").send(stream);
  });
}
