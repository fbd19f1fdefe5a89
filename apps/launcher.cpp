// Lists the tools and runs one, as git does. It links nothing heavy, so it adds no start-up time.
#include <unistd.h>

#include <array>
#include <cstdio>
#include <filesystem>
#include <string>
#include <utility>

#include "common/tool_list.hpp"
#include "core/spelling.hpp"

namespace {
void print_usage(std::FILE* to) {
  std::fputs(
      "Usage: wend TOOL [ARGUMENT]...\n\nWend works out where roads and paths go, from terrain and "
      "population.\n\nTools:\n",
      to);
  for (const auto& tool : wend::kTools) std::fprintf(to, "  %-12s%s\n", tool.name, tool.purpose);
  std::fputs("\nEach tool explains itself. Example:\n  wend study --help\n", to);
}

/// Becomes the tool beside this program, or else the one on the PATH. Returns if there is none.
void run(const std::string& tool, char** arguments) {
  const std::string program = "wend-" + tool;
  std::error_code ignored;
  execv((std::filesystem::read_symlink("/proc/self/exe", ignored).parent_path() / program).c_str(),
        arguments);
  execvp(program.c_str(), arguments);
}
}  // namespace

int main(int argc, char** argv) {
  const std::string first = argc > 1 ? argv[1] : "--help";
  if (first == "--help" || first == "-h" || (first == "help" && argc == 2)) {
    print_usage(stdout);
    return 0;
  }
  if (first == "--version") {
    // Only the library knows which instructions it uses, so a tool answers in this one's name.
    std::string own = "wend";
    std::array<char*, 3> arguments{own.data(), argv[1], nullptr};
    run("reach", arguments.data());
    std::puts("wend " WEND_VERSION);
    return 0;
  }
  const std::string name = first == "help" ? argv[2] : first;
  std::string help = "--help";
  if (first == "help") argv[2] = help.data();
  std::string program = "wend-" + name;
  argv[1] = program.data();
  if (name.find('/') == std::string::npos) run(name, argv + 1);
  std::vector<std::string> names;
  for (const auto& tool : wend::kTools) names.emplace_back(tool.name);
  std::fprintf(stderr, "wend: error: there is no tool '%s'%s\n\n", name.c_str(),
               wend::did_you_mean(name, names).c_str());
  print_usage(stderr);
  return 2;
}
