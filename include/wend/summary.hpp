#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace wend {

/// The figures of a job, as keys and values in order. It is what the tool prints with --json.
class Summary {
 public:
  Summary();
  Summary(const Summary& other);
  Summary& operator=(const Summary& other);
  ~Summary();

  bool has(std::string_view key) const;

  // These throw if the key is missing, or holds another kind of value.

  /// NaN if it could not be worked out. A flag is 0 or 1.
  double number(std::string_view key) const;
  std::string text(std::string_view key) const;
  std::vector<std::string> texts(std::string_view key) const;
  Summary part(std::string_view key) const;
  std::vector<Summary> rows(std::string_view key) const;

  std::string json() const;
  /// For people: a line for each value, and a table for each list of rows.
  std::string listing() const;

  /// Empty if the text is no JSON object.
  static Summary parse(const std::string& json);

  /// The value may be of any kind that can be read back.
  template <class T>
  Summary& add(std::string_view key, const T& value) {
    if constexpr (std::is_same_v<T, bool>)
      put_flag(key, value);
    else if constexpr (std::is_integral_v<T>)
      put(key, static_cast<std::int64_t>(value));
    else
      put(key, value);
    return *this;
  }
  /// Takes all of another's values.
  Summary& add(const Summary& more);
  /// Takes another's value of a key, if it has one. Lists are joined.
  Summary& add_from(const Summary& other, std::string_view key);
  /// Adds rows that are too wide for the listing, which keeps any that the key had before.
  Summary& add_details(std::string_view key, const std::vector<Summary>& rows);

 private:
  void put_flag(std::string_view key, bool value);
  void put(std::string_view key, std::int64_t value);
  void put(std::string_view key, double value);
  void put(std::string_view key, std::string_view value);
  void put(std::string_view key, const std::vector<std::string>& values);
  void put(std::string_view key, const Summary& part);
  void put(std::string_view key, const std::vector<Summary>& rows);

  struct Values;
  std::unique_ptr<Values> values_;
};

}  // namespace wend
