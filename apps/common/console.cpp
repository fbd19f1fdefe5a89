#include "common/console.hpp"

#include <unistd.h>

#include "common/flags.hpp"
#include "common/tools.hpp"

namespace wend {

namespace {
bool is_terminal() { return isatty(STDERR_FILENO) != 0; }

void print_progress_line(const std::string& task, int percent) {
  fmt::print(stderr, "progress {} {}\n", percent, task);
}

void draw_progress_bar(const std::string& task, int percent) {
  const std::string bar =
      fmt::format("{} [{:25}] {}%", task, std::string(percent / 4, '#'), percent);
  fmt::print(stderr, "\r\033[K{}", percent == 100 ? "" : bar);
}

Tool tool_of_step(const std::string& job) {
  for (const auto define :
       {fetch_tool, terrain_tool, towns_tool, network_tool, score_tool, map_tool})
    if (Tool tool = define(); tool.about().name == job) return tool;
  throw Error("a study has no step '{}'", job);
}
}  // namespace

void Console::attach(Context& context) const {
  context.front_end = this;
  context.on_note = [this](const std::string& text) { print_note(text); };
  if (manner_.progress_lines)
    context.on_progress = print_progress_line;
  else if (is_terminal() && !manner_.quiet)
    context.on_progress = draw_progress_bar;
}

void Console::print_note(const std::string& text) const {
  if (!manner_.quiet)
    fmt::print(stderr, "{}wend {}: {}\n", is_terminal() ? "\r\033[K" : "", tool_.about().name,
               spelled_for(tool_, text));
}

void Console::print_error(const std::string& text) const {
  std::fputs(
      fmt::format("wend {}: error: {}\n", tool_.about().name, spelled_for(tool_, text)).c_str(),
      stderr);
}

void Console::note_unused(const std::string& name, const std::string& when, bool differs) const {
  for (const Option& option : tool_.options()) {
    if (option.parameter.name != name) continue;
    bool surprising = differs || !option.given.empty();
    // A file of settings may well spell out the defaults.
    if (!option.origin.empty())
      surprising = option.given.front() != option.fallback && option.given.front() != "false" &&
                   !(option.expected_in_config && when.starts_with("on a terrain"));
    if (surprising) note("{}`{}` has no effect {}", option.origin, name, when);
  }
}

std::string Console::announce_step(const JobParameters& given, bool is_current) const {
  std::string command = command_for(tool_of_step(given.job()), given) + " --overwrite";
  if (given.job() == "terrain" && !manner_.compression.empty())
    command += " --compress " + manner_.compression;
  if (!manner_.quiet) fmt::print(stderr, "{}{}\n", is_current ? "# up to date: " : "", command);
  return command;
}

Dataset Console::run_step(const std::string& job, const Context& context,
                          const std::function<Dataset(const Context&)>& step) const {
  const Tool tool = tool_of_step(job);
  const Console console(tool, manner_);
  Context own = context;
  console.attach(own);
  try {
    return step(own);
  } catch (const Error& error) {
    console.print_error(error.what());
    throw Error("the step wend-{} failed; the steps before it are kept", job);
  }
}

}  // namespace wend
