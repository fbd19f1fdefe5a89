#include "run/job_run.hpp"

#include "core/credits.hpp"
#include "core/inputs.hpp"
#include "core/memory_watch.hpp"
#include "core/scratch.hpp"
#include "core/text.hpp"
#include "io/file.hpp"
#include "io/raster_output.hpp"
#include "io/vector.hpp"
#include "run/front_end.hpp"

namespace wend {

namespace {
using enum JobParameter::Kind;

void check_values(const JobParameters& parameters) {
  for (const JobParameter& parameter : parameters.all()) {
    if (parameter.needed && parameter.texts().empty())
      throw UsageError("`{}` is missing", parameter.name);
    for (const std::string& text : parameter.texts()) parameter.check(text);
  }
}

void check_ending(const JobParameter& output, const std::string& path) {
  const std::string& others = output.other_formats;
  const bool other = is_one_of(lower(path.substr(std::min(path.rfind('.'), path.size()))), others);
  const std::string or_others = others.empty() ? "" : ", or with one of " + others;
  if (output.kind == kNewRaster && !has_extension(path, {".tif", ".tiff"}) && !other)
    throw UsageError("{} will be a GeoTIFF; end its name with .tif{}", path, or_others);
  if (output.kind == kNewFile && !others.empty() && !other)
    throw UsageError("{}: end its name with one of {}", path, others);
  if (output.kind == kNewVector && !is_vector_output(path) && !other)
    throw UsageError("{} will hold features; end its name with .gpkg, .geojson, .fgb or .shp{}",
                     path, or_others);
  if (has_extension(path, {".shp"}) && !path.ends_with(".shp"))
    throw UsageError(
        "{}: a shapefile's parts find each other by their endings, so write .shp in lower case",
        path);
}

/// Whether a parameter names files to read, and not only a point or a place.
bool names_files(const JobParameter& parameter) {
  std::error_code ignored;
  return parameter.reads() && !parameter.texts().empty() &&
         (parameter.kind != kPoint ||
          std::filesystem::exists(Source(parameter.texts().front()).path, ignored));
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

JobParameters parameters_of(Context& context) {
  JobParameters all("context");
  all.add("threads", &context.threads).range(0, 4096);
  all.add("max_memory", &context.max_memory_bytes).range(0, 1e30);
  all.add("scratch", &context.scratch);
  all.add("overwrite", &context.overwrite);
  all.add_choice("compress", context.compress);
  return all;
}

JobParameters differing(const JobParameters& parameters, const JobParameters& defaults) {
  JobParameters different(parameters.job());
  for (const JobParameter& parameter : parameters.all())
    if (parameter.texts() != defaults.named(parameter.name).texts())
      different.adopt(parameters, parameter.name);
  return different;
}

JobRun::JobRun(const Context& context, JobParameters parameters, const JobParameters& defaults)
    : context_(context),
      job_(context.stop),
      team_(context.front_end != nullptr ? context.front_end->team : Team()),
      parameters_(std::move(parameters)),
      given_(differing(parameters_, defaults)) {}

bool JobRun::is_given(std::string_view name) const {
  return std::ranges::count(given_.all(), parameters_.named(name).name, &JobParameter::name) > 0;
}

void JobRun::record_default(const std::string& name, std::string text) const {
  suited_defaults_[parameters_.named(name).name] = std::move(text);
  pass_on("WEND_PARAMETERS", record());
}

void JobRun::no_effect(bool idle, std::string_view names, const std::string& when) const {
  for (const std::string& name : split(names, ' ')) {
    const bool given = is_given(name);
    if (idle && context_.front_end != nullptr)
      context_.front_end->note_unused(name, when, given);
    else if (idle && given)
      note("`{}` has no effect {}", name, when);
  }
}

void JobRun::check_request() const {
  Context checked = context_;
  check_values(parameters_of(checked));
  check_values(parameters_);
}

void JobRun::apply_context() {
  limit_threads(context_.threads);
  limit_memory(context_.max_memory_bytes);
  set_scratch_folder(context_.scratch);
  if (context_.front_end != nullptr) count_whole_process();
  set_compression(word_for(context_.compress));
  Listener listener{.progress = context_.on_progress};
  if (context_.on_note)
    // A file may be read twice, as when a window is widened.
    listener.note = [this, said = std::set<std::string>()](const std::string& text) mutable {
      if (said.insert(text).second) context_.on_note(text);
    };
  set_listener(std::move(listener));
}

/// How the outputs were made, as JSON.
std::string JobRun::record() const {
  Summary values;
  Summary files;
  for (const JobParameter& parameter : parameters_.all()) {
    const auto suited = suited_defaults_.find(parameter.name);
    const bool is_suited = suited != suited_defaults_.end();
    const std::string text = is_suited ? suited->second : join(parameter.texts(), " ");
    if (!parameter.writes() && !text.empty() &&
        (text != "0" || is_suited || is_given(parameter.name)))
      values.add(parameter.key(), text);
    if (names_files(parameter)) files.add(parameter.key(), parameter.texts());
  }
  if (std::ranges::count(parameters_.all(), kNewRaster, &JobParameter::kind) > 0)
    values.add("compress", word_for(context_.compress));
  if (context_.front_end != nullptr && !context_.front_end->settings_file.empty())
    files.add("config", std::vector{context_.front_end->settings_file});
  return values.add("files", files).json();
}

void JobRun::stage_outputs() {
  staging_.protect([this] {
    std::vector<std::string> sources;
    for (const JobParameter& parameter : parameters_.all())
      if (parameter.reads()) std::ranges::copy(parameter.texts(), std::back_inserter(sources));
    if (context_.front_end != nullptr) sources.push_back(context_.front_end->settings_file);
    std::vector<std::string> files;
    for (const std::string& source : sources)
      std::ranges::copy(files_behind(source), std::back_inserter(files));
    return files;
  });
  for (const JobParameter& output : parameters_.all()) {
    if (!output.writes()) continue;
    const std::string named = join(output.texts());
    if (named.empty() && !output.temporary_name.empty()) {
      temporary_ = std::make_shared<TemporaryFolder>();
      output.set(temporary_->path() / output.temporary_name);
    }
    if (output.name == "output") destination_ = join(output.texts());
    if (named.empty() || output.kind == kNewFolder) continue;
    check_ending(output, named);
    output.set(staging_.add(named, {}, context_.overwrite));
  }
}

Dataset JobRun::complete(const std::function<Summary()>& work) try {
  check_request();
  heed_cancellation();
  apply_context();
  for (const JobParameter& parameter : parameters_.all())
    if (parameter.texts().empty() && !parameter.usual.empty()) parameter.set(parameter.usual);
  set_provenance(parameters_.job(), record());
  if (writes_outputs()) stage_outputs();
  std::vector<Source> sources;
  for (const JobParameter& parameter : parameters_.all())
    if (parameter.reads())
      for (const std::string& text : parameter.texts()) heed_credit(sources.emplace_back(text));
  Summary summary = work();
  // A study's steps are jobs of their own, and speak for themselves.
  if (parameters_.job() != "study") std::ranges::for_each(sources, note_unheeded);
  if (!summary.has("inputs")) summary.add("inputs", input_rows());
  note_memory_use();
  heed_cancellation();
  staging_.commit();
  return Dataset(
      std::make_shared<Dataset::Body>(Dataset::Body{destination_, summary, credits(), temporary_}));
} catch (const UsageError& error) {
  throw UsageError("{}", Staging::unstaged(error.what()));
} catch (const Error& error) {
  heed_cancellation();  // Another library may have reported that as a failure of its own.
  throw Error("{}", Staging::unstaged(error.what()));
} catch (const std::filesystem::filesystem_error& error) {
  throw Error("{}", Staging::unstaged(error.what()));
}

}  // namespace wend
