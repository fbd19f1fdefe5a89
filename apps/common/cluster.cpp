#include "common/cluster.hpp"

#include <algorithm>
#include <cstdlib>

#include "core/error.hpp"
#include "core/report.hpp"

#ifdef WEND_MPI
#define OMPI_SKIP_MPICXX
#include <mpi.h>
#endif

namespace wend {
namespace {

int count_in(const char* variable) {
  const char* text = std::getenv(variable);
  return text == nullptr ? 0 : std::atoi(text);
}

/// How many processes were started to work together. Slurm's tasks do so only if it gives them a
/// way to find each other.
int launched() {
  const int tasks = count_in("SLURM_STEP_NUM_TASKS");
  const int together = std::max({count_in("OMPI_COMM_WORLD_SIZE"), count_in("PMI_SIZE"),
                                 std::getenv("PMIX_RANK") != nullptr ? tasks : 0});
  if (together <= 1 && tasks > 1)
    note(
        "this is one of {} independent Slurm tasks, and does the whole job; srun --mpi=pmix shares "
        "it",
        tasks);
  return together;
}

}  // namespace

Cluster::Cluster(Tool& tool) {
  tool.join([this] {
    if (const int expected = launched(); expected > 1) start(expected);
    return team_;
  });
}

#ifdef WEND_MPI

void Cluster::start(int expected) {
  int provided = 0;
  int rank = 0;
  int size = 1;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  started_ = true;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  if (size == 1)
    throw Error(
        "{} processes were started, but MPI joins none of them, so all would write one file; start "
        "them with this MPI's mpirun, or srun --mpi=pmix",
        expected);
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
  if (!started_) return exit_code;
  if (exit_code != 0 && team_.size > 1) MPI_Abort(MPI_COMM_WORLD, exit_code);
  MPI_Finalize();
  return exit_code;
}

#else

void Cluster::start(int expected) {
  throw UsageError(
      "{} processes were started, and this build has no MPI; configure with -DWEND_MPI=ON or start "
      "one",
      expected);
}

int Cluster::leave(int exit_code) const { return exit_code; }

#endif

}  // namespace wend
