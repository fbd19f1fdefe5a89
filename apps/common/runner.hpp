// What every tool does with its command line: parse it, call the job, print, and catch. These
// return the exit code.
#pragma once

namespace wend {

class Tool;
struct Team;

int run_alone(Tool (*define)(), int argc, char** argv);

/// Shares the job with the processes that mpirun or srun started together with this one. Started
/// any other way, a tool is a team of one and MPI is never touched.
int run_on_cluster(Tool (*define)(), int argc, char** argv);

/// `join` is called once the options are known to be right. Only its team's first process speaks.
int run_in_team(Tool (*define)(), Team (*join)(), int argc, char** argv);

}  // namespace wend
