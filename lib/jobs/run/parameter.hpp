#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string_view>
#include <variant>
#include <wend/dataset.hpp>

namespace wend {

/// One field of a request: its name, what it holds and which values it may have. From these come a
/// job's checks, its staged outputs and the record of how a file was made, and a tool's options.
struct JobParameter {
  enum class Kind {
    kFlag,
    kInteger,
    kNumber,
    kText,
    kChoice,
    kCrs,
    // To read.
    kPoint,
    kRaster,
    kVector,
    kFile,
    // To write.
    kNewRaster,
    kNewVector,
    kNewFile,
    kNewFolder
  };

  /// An enum of any type, or an optional one or a list of them, by places among the choices.
  struct Choice {
    void* field;
    std::vector<int> (*get)(const void* field);
    void (*set)(void* field, int place);
    bool is_list = false;
  };
  using Field = std::variant<bool*, int*, std::uint64_t*, double*, std::optional<int>*,
                             std::optional<double>*, std::vector<double>*, std::string*,
                             std::vector<std::string>*, Dataset*, std::vector<Dataset>*, Choice>;

  std::string name;
  Kind kind;
  Field field;
  std::vector<std::string> choices{};
  double least = 0;
  double most = std::numeric_limits<double>::infinity();
  bool needed = false;
  std::string usual{};  ///< Stands in for a field that is left empty.
  /// Of the main output: what its temporary file is called if none is named.
  std::string temporary_name{};
  /// Endings that an output may have beside its kind's, with spaces between.
  std::string other_formats{};

  JobParameter& required();
  JobParameter& range(double low, double high);
  JobParameter& positive() { return range(1e-6, 1e9); }
  JobParameter& usually(std::string text);
  JobParameter& usually(double number);
  JobParameter& or_temporary(std::string file_name);
  JobParameter& or_formats(std::string endings);
  JobParameter& only_the_first(std::size_t count);

  /// The name as files record it and tools spell it, with hyphens between its words.
  std::string key() const;
  const void* address() const;
  bool writes() const { return kind >= Kind::kNewRaster; }
  bool reads() const { return kind >= Kind::kPoint && !writes(); }
  bool is_numeric() const { return kind == Kind::kInteger || kind == Kind::kNumber; }
  bool is_list() const;

  /// The field's values as text. There are none if it is empty, or a flag that is off.
  std::vector<std::string> texts() const;
  /// Throws a UsageError unless the field may have this value.
  void check(const std::string& text) const;
  /// Checks a value and gives it to the field, or adds it to the list.
  void set(const std::string& text) const;
};

/// The parameters of one request, which must outlive them.
class JobParameters {
 public:
  using Kind = JobParameter::Kind;

  explicit JobParameters(std::string job) : job_(std::move(job)) {}

  /// A flag, a number or text, as its type says.
  JobParameter& add(std::string_view name, JobParameter::Field field);
  JobParameter& add(std::string_view name, JobParameter::Field field, Kind kind);

  /// There must be a `words_for` of the enum.
  template <class Field>
  JobParameter& add_choice(std::string_view name, Field& field) {
    using Enum = typename decltype(std::optional(field))::value_type;
    const auto get = [](const void* own) {
      const std::optional<Enum> value = *static_cast<const Field*>(own);
      return value ? std::vector{static_cast<int>(*value)} : std::vector<int>();
    };
    const auto set = [](void* own, int place) {
      *static_cast<Field*>(own) = static_cast<Enum>(place);
    };
    JobParameter& added = add(name, JobParameter::Choice{&field, get, set}, Kind::kChoice);
    added.choices = words_for(Enum());
    return added;
  }

  template <class Enum>
  JobParameter& add_choices(std::string_view name, std::vector<Enum>& field) {
    const auto get = [](const void* own) {
      std::vector<int> places;
      for (const Enum value : *static_cast<const std::vector<Enum>*>(own))
        places.push_back(static_cast<int>(value));
      return places;
    };
    const auto set = [](void* own, int place) {
      static_cast<std::vector<Enum>*>(own)->push_back(static_cast<Enum>(place));
    };
    JobParameter& added = add(name, JobParameter::Choice{&field, get, set, true}, Kind::kChoice);
    added.choices = words_for(Enum());
    return added;
  }

  /// Takes these of another's parameters as they are. The names have spaces between them.
  void adopt(const JobParameters& others, std::string_view names);

  const std::string& job() const { return job_; }
  const std::vector<JobParameter>& all() const { return all_; }
  const JobParameter& named(std::string_view name) const;
  const JobParameter& at(const void* address) const;

 private:
  std::string job_;
  std::vector<JobParameter> all_;
};

}  // namespace wend
