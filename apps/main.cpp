// Each tool's program. The build names the tool, and whether it runs alone or on a cluster.
#include "common/runner.hpp"

namespace wend {
Tool WEND_TOOL();
}  // namespace wend

int main(int argc, char** argv) { return wend::WEND_RUN(wend::WEND_TOOL, argc, argv); }
