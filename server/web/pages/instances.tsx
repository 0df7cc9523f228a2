import type { Instance } from "../../src/schemas/instance.js";
import { query } from "../api.js";
import { date, size } from "../format.js";
import { useLoad, useTitle } from "../hooks.js";
import { Alert, Table, usePaging } from "../parts/controls.js";
import { DropZone } from "../parts/drop-zone.js";

export function InstancesPage() {
  useTitle("Instances");
  const { paging, box, pager } = usePaging();
  const { data, error, reload } = useLoad<{ instances: Instance[]; total: number }>(`/instances${query(paging)}`);
  return (
    <>
      <DropZone onUploaded={reload} />
      <div class="row spread heading">
        <h2>Instances</h2>
        {box}
      </div>
      <Alert error={error} />
      {data?.total === 0 && <p class="empty">{paging.search ? "No instance matches." : "No instances yet."}</p>}
      {!!data?.total && (
        <Table head={["Name", "Read as", "Format", "#Size", "Uploaded"]}>
          {data.instances.map(({ id, name, summary, format, bytes, createdAt }) => (
            <tr key={id}>
              <td class="name">
                <a href={`#/instances/${id}`}>{name}</a>
              </td>
              <td class="name">{summary}</td>
              <td>{format}</td>
              <td class="figure">{size(bytes)}</td>
              <td class="muted">{date(createdAt)}</td>
            </tr>
          ))}
        </Table>
      )}
      {data && pager(data.total)}
    </>
  );
}
