import { useState } from "preact/hooks";
import type { Task } from "../../src/schemas/task.js";
import { query } from "../api.js";
import { date, duration, figure, percent } from "../format.js";
import { useLoad } from "../hooks.js";
import { StateBadge, VerifiedBadge } from "./badges.js";
import { Alert, Table, usePaging } from "./controls.js";

/** The user's tasks, or those on one instance, kept up to date. */
export function TaskTable({ instance }: { instance?: string }) {
  const { paging, box, pager, rewind } = usePaging();
  const [state, setState] = useState("");
  const path = `/tasks${query({ ...paging, state, instance })}`;
  const { data, error } = useLoad<{ tasks: Task[]; total: number }>(path, 1500);
  if (instance && !data?.total && !paging.search && !state) return null;
  return (
    <>
      <div class="row spread heading">
        <h2>Tasks</h2>
        <div class="row">
          {box}
          <select
            aria-label="State"
            onChange={(event) => {
              setState(event.currentTarget.value);
              rewind();
            }}
          >
            <option value="">Any state</option>
            {["draft", "queued", "running", "done", "failed", "cancelled"].map((name) => (
              <option key={name}>{name}</option>
            ))}
          </select>
        </div>
      </div>
      <Alert error={error} />
      {data?.total === 0 && <p class="empty">{paging.search || state ? "No task matches." : "No tasks yet."}</p>}
      {!!data?.total && (
        <Table head={["Name", "State", "#Incumbent", "#Bound", "#Gap", "#Nodes", "#Time", "Created"]}>
          {data.tasks.map((task) => (
            <tr key={task.id}>
              <td class="name">
                <a href={`#/tasks/${task.id}`}>{task.name}</a>
              </td>
              <td>
                <StateBadge task={task} />{" "}
                {task.verification?.verified && <VerifiedBadge proven={task.verification.message} />}
              </td>
              <td class="figure">{figure(task.progress?.objective)}</td>
              <td class="figure">{figure(task.progress?.bound)}</td>
              <td class="figure">{percent(task.progress?.gap)}</td>
              <td class="figure">{figure(task.progress?.nodes)}</td>
              <td class="figure">{duration(task.progress?.seconds)}</td>
              <td class="muted">{date(task.createdAt)}</td>
            </tr>
          ))}
        </Table>
      )}
      {data && pager(data.total)}
    </>
  );
}
