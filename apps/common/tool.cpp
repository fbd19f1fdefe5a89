#include "common/tool.hpp"

#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <set>
#include <thread>

#include "common/steps.hpp"
#include "core/inputs.hpp"
#include "core/memory_watch.hpp"
#include "core/text.hpp"
#include "io/file.hpp"
#include "io/provenance.hpp"
#include "io/raster_output.hpp"
#include "io/staging.hpp"
#include "io/takeover.hpp"
#include "io/vector.hpp"
#include "search/simd.hpp"

namespace wend {

namespace {
Staging staging;
std::array<int, 2> signal_pipe{};

/// On Ctrl-C and the like, removes the staged files and then dies by the same signal. A thread does
/// it, since a handler may do next to nothing.
void clean_up_on_signals() {
  std::signal(SIGXFSZ, SIG_IGN);  // A file size limit then shows as a write error.
  if (pipe(signal_pipe.data()) != 0) return;
  for (const int signal : {SIGINT, SIGTERM, SIGHUP})
    if (std::signal(signal,
                    [](int caught) {
                      std::ignore = write(signal_pipe[1], &caught, sizeof caught);
                    }) == SIG_IGN &&
        signal == SIGHUP)
      std::signal(signal, SIG_IGN);  // Under nohup.
  std::thread([] {
    int caught = 0;
    while (read(signal_pipe[0], &caught, sizeof caught) != sizeof caught) {
    }
    staging.abandon();
    stop_step();
    std::signal(caught, SIG_DFL);
    std::raise(caught);
  }).detach();
}

Listener console(const std::string& name, bool quiet, bool progress_lines) {
  const bool terminal = isatty(STDERR_FILENO) != 0;
  Listener listener;
  if (!quiet)
    listener.note = [=](const std::string& text) {
      fmt::print(stderr, "{}wend {}: {}\n", terminal ? "\r\033[K" : "", name, text);
    };
  if (progress_lines) {
    listener.progress = [](const std::string& task, int percent) {
      fmt::print(stderr, "progress {} {}\n", percent, task);
    };
  } else if (terminal && !quiet) {
    listener.progress = [](const std::string& task, int percent) {
      fmt::print(stderr, "\r\033[K{}",
                 percent == 100
                     ? ""
                     : fmt::format("{} [{:25}] {}%", task, std::string(percent / 4, '#'), percent));
    };
  }
  return listener;
}

Summary parameters(const std::vector<Option>& options) {
  Summary all;
  for (const Option& option : options)
    if (!option.common && !option.writes() && !(option.given.empty() && option.fallback.empty()))
      all.add(option.name, option.given.empty() ? option.fallback : join(option.given, " "));
  Summary files;
  for (const Option& option : options)
    if (std::error_code ignored;
        option.reads() && !option.given.empty() &&
        (option.kind != Kind::kPoint ||
         std::filesystem::exists(Source(option.given.front()).path, ignored)))
      files.add(option.name, option.given);
  return all.add("files", files);
}

void stage_outputs(const std::vector<Option>& options, bool overwrite) {
  const auto inputs = [&options] {
    std::vector<std::string> files;
    for (const Option& option : options)
      for (const std::string& text : option.given)
        if (option.reads()) std::ranges::copy(files_behind(text), std::back_inserter(files));
    return files;
  };
  staging.protect(inputs);
  for (const Option& option : options) {
    if (!option.writes() || option.given.empty() || option.kind == Kind::kNewFolder) continue;
    const std::string& path = option.given.front();
    const bool other =
        is_one_of(lower(path.substr(std::min(path.rfind('.'), path.size()))), option.other_formats);
    if (option.kind == Kind::kNewRaster && !has_extension(path, {".tif", ".tiff"}) && !other)
      throw UsageError("{} will be a GeoTIFF; end its name with .tif{}{}", path,
                       option.other_formats.empty() ? "" : ", or with one of ",
                       option.other_formats);
    if (option.kind == Kind::kNewFile && !option.other_formats.empty() && !other)
      throw UsageError("{}: end its name with one of {}", path, option.other_formats);
    if (option.kind == Kind::kNewVector && !is_vector_output(path) && !other)
      throw UsageError("{} will hold features; end its name with .gpkg, .geojson, .fgb or .shp{}{}",
                       path, option.other_formats.empty() ? "" : ", or with one of ",
                       option.other_formats);
    if (has_extension(path, {".shp"}) && !path.ends_with(".shp"))
      throw UsageError(
          "{}: a shapefile's parts find each other by their endings, so write .shp in lower case",
          path);
    option.set(staging.add(path, {}, overwrite));
  }
}

std::vector<Summary> input_rows() {
  std::vector<Summary> rows;
  for (const Input& input : recorded_inputs())
    rows.push_back(Summary()
                       .add("file", input.file)
                       .add("role", input.role)
                       .add("read", input.read)
                       .add("unit", input.unit)
                       .add("min", input.least)
                       .add("max", input.most));
  return rows;
}

}  // namespace

bool Tool::answer_question() {
  if (given("help"))
    fmt::print("{}", help_text(about_, options_));
  else if (given("version"))
    fmt::print("wend {}{}\ninstructions: {}\n", as_launcher_ ? "" : about_.name + " ", version(),
               instructions_in_use());
  else if (given("describe"))
    fmt::print("{}", (find("describe").given.front() == "man" ? manual_page : json_description)(
                         about_, options_));
  else
    return false;
  return true;
}

void Tool::execute(const std::function<Summary()>& work) {
  apply_options();
  take_over_gdal();
  limit_threads(threads_);
  set_provenance(about_.name, parameters(options_).json());
  set_compression(compression_);
  Listener listener = console(about_.name, quiet_, progress_);
  if (listener.note)
    // A file may be read twice, as when a window is widened.
    listener.note = [this, print = listener.note,
                     said = std::set<std::string>()](const std::string& text) mutable {
      if (said.insert(text).second) print(with_owners(text));
    };
  set_listener(std::move(listener));
  if (memory_cap_ > 0)
    watch_memory(memory_cap_, [name = about_.name](const std::string& message) {
      fmt::print(stderr, "wend {}: error: {}\n", name, message);
      staging.abandon();
      std::_Exit(1);
    });
  if (start_team_().rank > 0) {
    set_listener({});
    work();
    return;
  }
  clean_up_on_signals();
  stage_outputs(options_, overwrite_);
  Summary summary = work();
  if (!summary.has("inputs")) summary.add("inputs", input_rows());
  staging.commit();
  if (json_)
    fmt::print("{}\n", summary.json());
  else if (summary_is_result_ || !quiet_)
    fmt::print(summary_is_result_ ? stdout : stderr, "{}", summary.text());
  if (std::fflush(stdout) != 0) throw Error("cannot write to standard output");
}

int Tool::run(int argc, char** argv, const std::function<Summary()>& work) {
  const auto fail = [&](int code, const std::string& message) {
    staging.discard();
    std::fputs(fmt::format("wend {}: error: {}\n", about_.name, Staging::unstaged(message)).c_str(),
               stderr);
    return code;
  };
  try {
    as_launcher_ = std::string_view(argv[0]) == "wend";
    add_common_options();
    parse_arguments(argc, argv, about_.name, options_);
    if (!answer_question()) execute(work);
    staging.discard();
    return 0;
  } catch (const UsageError& error) {
    return fail(2, fmt::format("{}\nSee wend {} --help.", error.what(), about_.name));
  } catch (const std::bad_alloc&) {
    return fail(1, "out of memory; use a larger cell size, a smaller area or fewer --threads");
  } catch (const std::exception& error) {
    return fail(1, with_owners(error.what()));
  }
}

}  // namespace wend
