import { expect, test } from "vitest";
import { quotaCores } from "../../src/threads/cores.js";

test("the tightest CPU quota is found in either version of control groups", () => {
  const quota = (files: Record<string, string>) => quotaCores((path) => files[path] ?? "");
  expect(quota({})).toBe(Infinity);
  const second = { "/sys/fs/cgroup/a/b/cpu.max": "max 100000\n", "/sys/fs/cgroup/a/cpu.max": "250000 100000\n" };
  expect(quota({ "/proc/self/cgroup": "0::/a/b\n", ...second })).toBe(2.5);
  const first = (value: string) => ({
    "/proc/self/cgroup": "5:cpuset:/x\n4:cpu,cpuacct:/docker/x\n",
    "/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us": value,
    "/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us": "100000\n",
  });
  expect([quota(first("400000\n")), quota(first("-1\n"))]).toEqual([4, Infinity]);
});
