#include "common/runner.hpp"

#include <pthread.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <mutex>
#include <new>
#include <thread>

#include "common/console.hpp"
#include "core/memory_watch.hpp"
#include "core/text.hpp"
#include "io/takeover.hpp"
#include "search/simd.hpp"

namespace wend {

namespace {
std::array<int, 2> signal_pipe{};

/// On Ctrl-C and the like, or if the disk under a tile fails, removes the staged files and then
/// dies by the same signal. A thread does it, since a handler may do next to nothing.
void clean_up_on_signals() {
  std::signal(SIGXFSZ, SIG_IGN);  // A file size limit then shows as a write error.
  if (pipe(signal_pipe.data()) != 0) return;
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGBUS})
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
    Staging().abandon();
    std::signal(caught, SIG_DFL);
    std::raise(caught);
  }).detach();
}

constexpr const char* kOutOfMemory =
    "out of memory; use a larger cell size, a smaller area or fewer --threads";

/// Held back, so that there is room to remove the staged files when memory has run out.
std::vector<char> spare_memory;

[[noreturn]] void end_for_lack_of_memory() {
  static std::recursive_mutex turn;
  static bool is_ending = false;
  const std::scoped_lock lock(turn);
  if (!std::exchange(is_ending, true)) {
    spare_memory = std::vector<char>();
    fmt::print(stderr, "wend: error: {}\n", kOutOfMemory);
    Staging().abandon();
  }
  std::_Exit(1);
}

/// libosmium cannot unwind from a failed allocation: its parsers write to freed memory, and its
/// readers throw from their destructors. The process then ends at once, with the usual message.
void end_if_osmium_runs_out() {
  spare_memory.reserve(4'000'000);
  std::set_new_handler([] {
    std::array<char, 16> thread{};
    pthread_getname_np(pthread_self(), thread.data(), thread.size());
    if (std::string_view(thread.data()).starts_with("_osmium")) end_for_lack_of_memory();
    throw std::bad_alloc();
  });
  static const std::terminate_handler usual = std::set_terminate([] {
    try {
      if (std::current_exception()) throw;
    } catch (const std::bad_alloc&) {
      end_for_lack_of_memory();
    } catch (...) {
      usual();
    }
    usual();
  });
}

/// Megabytes, or a number with K, M, G or T after it.
double bytes_in(const std::string& text) {
  const std::string size = lower(text);
  const std::size_t end = std::min(size.find_first_of("kmgt"), size.size());
  const auto amount = to_number(trim(size.substr(0, end)));
  if (!amount || *amount <= 0 || size.find_first_not_of("ib", end + 1) != std::string::npos)
    throw UsageError("--max-memory takes a size such as 500M or 4G, not '{}'", text);
  return *amount *
         std::pow(1000, end == size.size() ? 2 : std::string_view(" kmgt").find(size[end]));
}
}  // namespace

class Runner {
 public:
  explicit Runner(Tool tool) : tool_(std::move(tool)) { add_common_options(); }

  int run(Team (*join)(), int argc, char** argv) {
    const auto fail = [&](int code, const std::string& message) {
      Console(tool_, {}).print_error(message);
      if (code == 2) fmt::print(stderr, "See wend {} --help.\n", tool_.about_.name);
      return code;
    };
    try {
      parse_arguments(argc, argv, tool_.about_.name, tool_.options_);
      if (!answer_question(std::string_view(argv[0]) == "wend")) execute(join);
      return 0;
    } catch (const UsageError& error) {
      return fail(2, error.what());
    } catch (const std::bad_alloc&) {
      return fail(1, kOutOfMemory);
    } catch (const std::exception& error) {
      return fail(1, error.what());
    }
  }

 private:
  enum class Description { kJson, kMan };
  friend Words words_for(Description /*any*/) { return {"json", "man"}; }

  bool given(const std::string& name) const {
    const Option* option = tool_.find(name);
    return option != nullptr && !option->given.empty();
  }

  void add_common_options() {
    if (tool_.options_.size() != tool_.parameters_.all().size())
      throw std::logic_error("a parameter of the job has no option");
    const JobParameters shared = parameters_of(context_);
    tool_.group("Files");
    if (tool_.writes_rasters_)
      tool_.add(shared.named("compress"), "NAME",
                "of rasters; zstd is smaller, but not every program reads it");
    tool_.group("Every tool");
    const auto add = [&](const JobParameter& parameter, const char* value_name, const char* help) {
      tool_.add(parameter, value_name, help).common = true;
    };
    JobParameters own("runner");
    add(own.add("config", &config_), "FILE",
        "read options from an INI file of name = value lines; the command line wins");
    add(shared.named("overwrite"), "", "replace existing outputs");
    add(shared.named("threads"), "N", "use at most this many threads; one a core if not given");
    add(own.add("max_memory", &max_memory_), "SIZE", "stay within this, as in 500M or 4G");
    add(shared.named("scratch"), "FOLDER",
        "keep grids here that do not fit in memory; TMPDIR or /var/tmp if not given");
    add(own.add("json", &json_), "", "print the summary as JSON on standard output");
    add(own.add("quiet", &manner_.quiet), "", "print nothing but errors and results");
    add(own.add("progress", &manner_.progress_lines), "",
        "print progress as lines, for a program to read");
    add(own.add_choice("describe", description_), "NAME", "print these options for a program");
    add(own.add("version", &asks_), "", "print the version");
    add(own.add("help", &asks_), "", "print this help");
  }

  /// `as_launcher` if it answers for `wend --version`.
  bool answer_question(bool as_launcher) const {
    const About& about = tool_.about_;
    if (given("help"))
      fmt::print("{}", help_text(about, tool_.options_));
    else if (given("version"))
      fmt::print("wend {}{}\ninstructions: {}\n", as_launcher ? "" : about.name + " ", version(),
                 instructions_in_use());
    else if (given("describe"))
      fmt::print("{}",
                 (tool_.find("describe")->given.front() == "man" ? manual_page : json_description)(
                     about, tool_.options_));
    else
      return false;
    return true;
  }

  void cap_memory() {
    context_.max_memory_bytes = bytes_in(max_memory_);
    watch_memory(context_.max_memory_bytes,
                 [console = Console(tool_, {})](const std::string& message) {
                   console.print_error(message);
                   Staging().abandon();
                   std::_Exit(1);
                 });
  }

  void execute(Team (*join)()) {
    take_over_gdal();
    end_if_osmium_runs_out();
    apply_options(tool_.options_);
    if (const auto& [names, message] = tool_.one_of_;
        !names.empty() && std::ranges::none_of(split(names, ' '), [&](const std::string& name) {
          return given(name);
        }))
      throw UsageError("{}", message);
    if (!max_memory_.empty()) cap_memory();
    if (given("compress")) manner_.compression = word_for(context_.compress);
    Console console(tool_, manner_);
    console.settings_file = config_.path();
    set_listener({.note = [&](const std::string& text) { console.print_note(text); }});
    console.team = join();
    set_listener({});
    if (console.team.rank > 0) {
      context_.front_end = &console;
      tool_.job_(context_);
      return;
    }
    console.attach(context_);
    clean_up_on_signals();
    print(tool_.job_(context_).summary());
  }

  void print(const Summary& summary) const {
    if (json_)
      fmt::print("{}\n", summary.json());
    else if (tool_.summary_is_result_ || !manner_.quiet)
      fmt::print(tool_.summary_is_result_ ? stdout : stderr, "{}", summary.listing());
    if (std::fflush(stdout) != 0) throw Error("cannot write to standard output");
  }

  Tool tool_;
  Context context_;
  Console::Manner manner_;
  Dataset config_;
  std::string max_memory_;
  std::optional<Description> description_;
  bool json_ = false;
  bool asks_ = false;  ///< For the help or the version.
};

int run_in_team(Tool (*define)(), Team (*join)(), int argc, char** argv) {
  return Runner(define()).run(join, argc, argv);
}

int run_alone(Tool (*define)(), int argc, char** argv) {
  return run_in_team(
      define, [] { return Team(); }, argc, argv);
}

}  // namespace wend
