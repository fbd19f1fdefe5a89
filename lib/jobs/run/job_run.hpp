#pragma once

#include <map>
#include <set>
#include <wend/context.hpp>

#include "core/job.hpp"
#include "core/parallel.hpp"
#include "core/report.hpp"
#include "io/staging.hpp"
#include "run/choices.hpp"
#include "run/dataset.hpp"
#include "run/parameter.hpp"
#include "run/summaries.hpp"

namespace wend {

/// One call of the public interface. It does what all jobs have in common: it checks the request,
/// applies the context, and makes the outputs appear together or not at all.
class JobRun {
 public:
  /// `defaults` are the same parameters of a new request.
  JobRun(const Context& context, JobParameters parameters, const JobParameters& defaults);

  /// While the work runs, each of the request's outputs holds the path of its staged copy, and each
  /// empty field its usual value.
  Dataset complete(const std::function<Summary()>& work);

  const Context& context() const { return context_; }
  const Team& team() const { return team_; }
  /// Only the first process of a team writes outputs.
  bool writes_outputs() const { return team_.rank == 0; }
  /// Where the main output will be in the end.
  const std::string& destination() const { return destination_; }

  /// Whether the request's own value is not the default.
  bool is_given(std::string_view name) const;

  /// For a default that depends on the inputs or on other parameters. Unless the parameter is
  /// given, its `value` becomes the `suited` one, and the outputs record that.
  template <class Value>
  void unless_given(const std::string& name, Value& value,
                    std::type_identity_t<Value> suited) const {
    if (is_given(name)) return;
    value = suited;
    record_default(name, fmt::format("{}", value));
  }
  /// With an empty text, the record leaves the parameter out.
  void record_default(const std::string& name, std::string text) const;

  /// If `idle`, notes each of these parameters that was given: it has no effect `when`. The names
  /// have spaces between them.
  void no_effect(bool idle, std::string_view names, const std::string& when) const;

 private:
  void apply_context();
  void check_request() const;
  std::string record() const;
  void stage_outputs();

  const Context& context_;
  Job job_;
  WorkingFor working_{job_};
  Team team_;
  JobParameters parameters_;
  JobParameters given_;
  mutable std::map<std::string, std::string> suited_defaults_;
  Staging staging_;
  std::string destination_;
  std::shared_ptr<TemporaryFolder> temporary_;
};

JobParameters parameters_of(Context& context);

/// Those of a request's parameters whose values are not the defaults.
JobParameters differing(const JobParameters& parameters, const JobParameters& defaults);

template <class Request>
Dataset run_job(const Context& context, Request request,
                Summary (*work)(const Request&, const JobRun&)) {
  Request fresh;
  JobRun run(context, parameters_of(request), parameters_of(fresh));
  return run.complete([&] { return work(request, run); });
}

}  // namespace wend
