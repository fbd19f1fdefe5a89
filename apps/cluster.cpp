// The only use of MPI.

#include <algorithm>
#include <cstdlib>

#include "common/runner.hpp"
#include "core/error.hpp"
#include "core/parallel.hpp"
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

#ifdef WEND_MPI

Team start(int expected) {
  int provided = 0;
  int rank = 0;
  int size = 1;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  Team team;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  if (size == 1)
    throw Error(
        "{} processes were started, but MPI joins none of them, so all would write one file; start "
        "them with this MPI's mpirun, or srun --mpi=pmix",
        expected);
  team.rank = rank;
  team.size = size;
  team.sum = [](std::span<std::uint64_t> values) {
    constexpr std::size_t kChunk = 1 << 22;
    for (std::size_t done = 0; done < values.size(); done += kChunk)
      MPI_Allreduce(MPI_IN_PLACE, &values[done],
                    static_cast<int>(std::min(kChunk, values.size() - done)), MPI_UINT64_T, MPI_SUM,
                    MPI_COMM_WORLD);
  };
  return team;
}

/// A failure ends every process, since the others would wait for this one.
int leave(int exit_code) {
  int started = 0;
  MPI_Initialized(&started);
  if (started == 0) return exit_code;
  int size = 1;
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  if (exit_code != 0 && size > 1) MPI_Abort(MPI_COMM_WORLD, exit_code);
  MPI_Finalize();
  return exit_code;
}

#else

Team start(int expected) {
  throw UsageError(
      "{} processes were started, and this build has no MPI; configure with -DWEND_MPI=ON or start "
      "one",
      expected);
}

int leave(int exit_code) { return exit_code; }

#endif

Team join_team() {
  const int expected = launched();
  return expected > 1 ? start(expected) : Team();
}

}  // namespace

int run_on_cluster(Tool (*define)(), int argc, char** argv) {
  return leave(run_in_team(define, join_team, argc, argv));
}

}  // namespace wend
