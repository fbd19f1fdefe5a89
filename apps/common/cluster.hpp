#pragma once

#include "core/parallel.hpp"

namespace wend {

/// The processes started together with this one by mpirun or srun. Started any other way, a tool is
/// a team of one and MPI is never touched.
class Cluster {
 public:
  Cluster();
  const Team& team() const { return team_; }

  /// Leaves the team. A failure ends every process, since the others would wait for this one.
  int leave(int exit_code) const;

 private:
  Team team_;
};

}  // namespace wend
