#pragma once

#include "common/tool.hpp"
#include "core/parallel.hpp"

namespace wend {

/// The processes started together with this one by mpirun or srun. Started any other way, a tool is
/// a team of one and MPI is never touched.
class Cluster {
 public:
  /// The team is formed when the tool starts its work.
  explicit Cluster(Tool& tool);
  const Team& team() const { return team_; }

  /// Leaves the team. A failure ends every process, since the others would wait for this one.
  int leave(int exit_code) const;

 private:
  void start(int expected);

  Team team_;
  bool started_ = false;
};

}  // namespace wend
