/** The environment that keeps a job of Open MPI or MPICH on this machine: shared memory, and the loopback interface. */
export const LOOPBACK: Readonly<Record<string, string>> = {
  OMPI_MCA_pml: "ob1",
  OMPI_MCA_btl: "self,vader",
  OMPI_MCA_osc: "sm",
  OMPI_MCA_oob_tcp_if_include: "lo",
  // Containers often forbid reading another process's memory.
  OMPI_MCA_btl_vader_single_copy_mechanism: "none",
  HYDRA_IFACE: "lo",
  HYDRA_LAUNCHER: "fork",
  UCX_TLS: "self,posix",
};
