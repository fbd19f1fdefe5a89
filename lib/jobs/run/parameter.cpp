#include "run/parameter.hpp"

#include <algorithm>
#include <cmath>

#include "core/error.hpp"
#include "core/spelling.hpp"
#include "core/text.hpp"

namespace wend {

namespace {
using Texts = std::vector<std::string>;

Texts texts_in(bool flag) { return flag ? Texts{"true"} : Texts(); }
Texts texts_in(double number) { return {fmt::format("{}", number)}; }
Texts texts_in(int number) { return {std::to_string(number)}; }
Texts texts_in(std::uint64_t number) { return {std::to_string(number)}; }
Texts texts_in(const std::string& text) { return text.empty() ? Texts() : Texts{text}; }
Texts texts_in(const Dataset& dataset) { return texts_in(dataset.path()); }
template <class T>
Texts texts_in(const std::optional<T>& value) {
  return value ? texts_in(*value) : Texts();
}
template <class T>
Texts texts_in(const std::vector<T>& values) {
  Texts texts;
  for (const T& value : values) texts.push_back(join(texts_in(value)));
  return texts;
}

bool is_true(const std::string& text) { return is_one_of(lower(text), "true yes on 1"); }

template <class T>
void assign(T& field, const std::string& text) {
  if constexpr (std::is_same_v<T, bool>)
    field = is_true(text);
  else if constexpr (std::is_arithmetic_v<T>)
    field = static_cast<T>(to_number(text).value_or(0));
  else
    field = text;
}
template <class T>
void assign(std::optional<T>& field, const std::string& text) {
  assign(field.emplace(), text);
}
template <class T>
void assign(std::vector<T>& field, const std::string& text) {
  assign(field.emplace_back(), text);
}

template <class... Types>
bool is_any_of(const JobParameter::Field& field) {
  return (std::holds_alternative<Types*>(field) || ...);
}

template <class T>
constexpr bool kIsChoice = std::is_same_v<T, JobParameter::Choice>;
}  // namespace

JobParameter& JobParameter::required() {
  needed = true;
  return *this;
}

JobParameter& JobParameter::range(double low, double high) {
  least = low;
  most = high;
  return *this;
}

JobParameter& JobParameter::usually(std::string text) {
  usual = std::move(text);
  return *this;
}

JobParameter& JobParameter::usually(double number) {
  return usually(number == 0 ? "" : fmt::format("{}", number));
}

JobParameter& JobParameter::or_temporary(std::string file_name) {
  temporary_name = std::move(file_name);
  return *this;
}

JobParameter& JobParameter::or_formats(std::string endings) {
  other_formats = std::move(endings);
  return *this;
}

JobParameter& JobParameter::only_the_first(std::size_t count) {
  choices.resize(count);
  return *this;
}

std::string JobParameter::key() const {
  std::string key = name;
  std::ranges::replace(key, '_', '-');
  return key;
}

const void* JobParameter::address() const {
  return std::visit(
      []<class T>(T own) -> const void* {
        if constexpr (kIsChoice<T>)
          return own.field;
        else
          return own;
      },
      field);
}

bool JobParameter::is_list() const {
  if (const Choice* choice = std::get_if<Choice>(&field)) return choice->is_list;
  return is_any_of<std::vector<double>, Texts, std::vector<Dataset>>(field);
}

Texts JobParameter::texts() const {
  return std::visit(
      [&]<class T>(T own) {
        if constexpr (kIsChoice<T>) {
          Texts words;
          for (const int place : own.get(own.field))
            words.push_back(place >= 0 && place < std::ssize(choices) ? choices[place]
                                                                      : std::to_string(place));
          return words;
        } else {
          return texts_in(*own);
        }
      },
      field);
}

void JobParameter::check(const std::string& text) const {
  if (text.empty()) throw UsageError("`{}` is empty", name);
  if (kind == Kind::kFlag && !is_true(text) && !is_one_of(lower(text), "false no off 0"))
    throw UsageError("{} is true or false, not '{}'", key(), text);
  if (kind == Kind::kChoice && std::ranges::count(choices, text) == 0)
    throw UsageError("`{}` is one of {}, not '{}'{}", name, join(choices), text,
                     did_you_mean(text, choices));
  if (!is_numeric()) return;
  const auto value = to_number(text);
  const bool whole = kind == Kind::kInteger;
  if (!value || (whole && *value != std::floor(*value)))
    throw UsageError("`{}` takes a {}number, not '{}'", name, whole ? "whole " : "", text);
  if (*value < least) throw UsageError("`{}` must be at least {}, not {}", name, least, text);
  if (*value > most) throw UsageError("`{}` has a limit of {}, and {} is more", name, most, text);
}

void JobParameter::set(const std::string& text) const {
  check(text);
  std::visit(
      [&]<class T>(T own) {
        if constexpr (kIsChoice<T>)
          own.set(own.field, static_cast<int>(std::ranges::find(choices, text) - choices.begin()));
        else
          assign(*own, text);
      },
      field);
}

JobParameter& JobParameters::add(std::string_view name, JobParameter::Field field) {
  if (is_any_of<bool>(field)) return add(name, field, Kind::kFlag);
  if (is_any_of<int, std::optional<int>>(field))
    return add(name, field, Kind::kInteger).range(0, 2e9);
  if (is_any_of<std::uint64_t>(field))
    return add(name, field, Kind::kInteger).range(0, 9e15);  // All that a double holds.
  if (is_any_of<double, std::optional<double>, std::vector<double>>(field))
    return add(name, field, Kind::kNumber).range(0, 1e15);
  return add(name, field,
             is_any_of<Dataset, std::vector<Dataset>>(field) ? Kind::kFile : Kind::kText);
}

JobParameter& JobParameters::add(std::string_view name, JobParameter::Field field, Kind kind) {
  return all_.emplace_back(JobParameter{std::string(name), kind, field});
}

void JobParameters::adopt(const JobParameters& others, std::string_view names) {
  for (const std::string& name : split(names, ' ')) all_.push_back(others.named(name));
}

const JobParameter& JobParameters::named(std::string_view name) const {
  return all_.at(std::ranges::find(all_, name, &JobParameter::name) - all_.begin());
}

const JobParameter& JobParameters::at(const void* address) const {
  return all_.at(std::ranges::find(all_, address, &JobParameter::address) - all_.begin());
}

}  // namespace wend
