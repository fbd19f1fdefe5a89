#include "common/cluster.hpp"

#include <algorithm>
#include <cstdio>
#include <cstdlib>

#ifdef WEND_MPI
#define OMPI_SKIP_MPICXX
#include <mpi.h>
#endif

namespace wend {

namespace {
bool launched_with_others() {
  return std::ranges::any_of(std::initializer_list<const char*>{"OMPI_COMM_WORLD_SIZE", "PMI_SIZE",
                                                                "SLURM_STEP_NUM_TASKS"},
                             [](const char* name) {
                               const char* size = std::getenv(name);
                               return size != nullptr && std::atoi(size) > 1;
                             });
}
}  // namespace

#ifdef WEND_MPI

Cluster::Cluster() {
  if (!launched_with_others()) return;
  int provided = 0;
  int rank = 0;
  int size = 1;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  team_.rank = rank;
  team_.size = size;
  team_.sum = [](std::span<std::uint64_t> values) {
    constexpr std::size_t kChunk = 1 << 22;
    for (std::size_t done = 0; done < values.size(); done += kChunk)
      MPI_Allreduce(MPI_IN_PLACE, &values[done],
                    static_cast<int>(std::min(kChunk, values.size() - done)), MPI_UINT64_T, MPI_SUM,
                    MPI_COMM_WORLD);
  };
}

int Cluster::leave(int exit_code) const {
  if (!launched_with_others()) return exit_code;
  if (exit_code != 0 && team_.size > 1) MPI_Abort(MPI_COMM_WORLD, exit_code);
  MPI_Finalize();
  return exit_code;
}

#else

Cluster::Cluster() {
  if (!launched_with_others()) return;
  std::fputs(
      "wend: error: this build has no MPI; configure with -DWEND_MPI=ON or start one process\n",
      stderr);
  std::exit(2);
}

int Cluster::leave(int exit_code) const { return exit_code; }

#endif

}  // namespace wend
