import type { PublicResult } from "../../src/schemas/task.js";
import { call, query } from "../api.js";
import { date, duration, figure, percent } from "../format.js";
import { useAction, useLoad, useSession, useTitle } from "../hooks.js";
import { StatusBadge, VerifiedBadge } from "../parts/badges.js";
import { Alert, Button, Table, usePaging } from "../parts/controls.js";

export function ResultsPage() {
  useTitle("Public results");
  const { server, account } = useSession();
  const { paging, box, pager } = usePaging();
  const { data, error, reload } = useLoad<{ results: PublicResult[]; total: number }>(`/results${query(paging)}`);
  const action = useAction();
  const withdraw = (id: string) => action.run(() => call("DELETE", `/results/${id}`).then(reload));
  return (
    <>
      <div class="row spread">
        <h1>Public results</h1>
        <div class="row">
          {box}
          <a class="button" href={`/api/results.csv${query({ search: paging.search })}`}>
            CSV
          </a>
        </div>
      </div>
      <p class="muted">
        Results that their owners chose to publish. A verified one has a proof that this server checked in exact
        arithmetic, and that you can check with <code>biqsolve verify</code>.
      </p>
      <Alert error={error ?? action.error} />
      {data?.total === 0 && (
        <p class="empty">{paging.search ? "No result matches." : "Nothing has been published yet."}</p>
      )}
      {!!data?.total && (
        <Table head={["Instance", "Status", "#Objective", "#Bound", "#Gap", "#Time", "#Cores", "By", "Files"]}>
          {data.results.map((result) => (
            <tr key={result.id}>
              <td class="name">
                <strong>{result.instance}</strong>
                {result.name !== result.instance && ` · ${result.name}`}
                <small>{result.summary}</small>
                <small>{result.description}</small>
                {result.flags && <small>Read with {result.flags}</small>}
              </td>
              <td>
                <StatusBadge status={result.status} /> {result.proven && <VerifiedBadge proven={result.proven} />}
              </td>
              <td class="figure">{figure(result.objective)}</td>
              <td class="figure">{figure(result.bound)}</td>
              <td class="figure">{percent(result.gap)}</td>
              <td class="figure">{duration(result.seconds)}</td>
              <td class="figure">{result.cores}</td>
              <td class="by" title={date(result.endedAt)}>
                {result.user}
              </td>
              <td class="links">
                {result.files.map((kind) => (
                  <a key={kind} href={`/api/results/${result.id}/files/${kind}`}>
                    {kind}
                  </a>
                ))}
                {server.accounts && account?.role === "admin" && (
                  <Button class="danger small" onClick={() => withdraw(result.id)}>
                    Withdraw
                  </Button>
                )}
              </td>
            </tr>
          ))}
        </Table>
      )}
      {data && pager(data.total)}
    </>
  );
}
