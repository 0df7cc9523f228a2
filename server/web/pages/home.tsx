import { useTitle } from "../hooks.js";
import { DropZone } from "../parts/drop-zone.js";
import { TaskTable } from "../parts/task-table.js";

export function HomePage() {
  useTitle("Tasks");
  return (
    <>
      <DropZone />
      <TaskTable />
    </>
  );
}
