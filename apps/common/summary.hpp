#pragma once

#include <memory>
#include <string_view>
#include <type_traits>

#include "core/tally.hpp"
#include "geometry/layer.hpp"
#include "grid/frame.hpp"

namespace wend {

/// What a tool has to report, as keys and values in order.
class Summary {
 public:
  Summary();

  template <class T>
  Summary& add(const std::string& key, const T& value) {
    if constexpr (std::is_same_v<T, bool>)
      put_flag(key, value);
    else if constexpr (std::is_integral_v<T>)
      put(key, static_cast<std::int64_t>(value));
    else
      put(key, value);
    return *this;
  }

  /// The grid's CRS and size.
  Summary& add(const Frame& frame);

  /// Who was read, placed and left out.
  Summary& add(const Tally& people);
  /// A row for each feature of a layer, with its fields.
  static std::vector<Summary> rows_of(const Layer& layer);

  bool has(const std::string& key) const;
  /// Takes another's value of a key, if it has one. Lists are joined.
  Summary& copy(const Summary& other, const std::string& key);

  /// Empty if the text is no JSON object.
  static Summary parse(const std::string& json);

  std::string json() const;
  /// For people: a line for each value, and a table for each list of rows.
  std::string text() const;

 private:
  void put_flag(const std::string& key, bool value);
  void put(const std::string& key, std::int64_t value);
  void put(const std::string& key, double value);
  void put(const std::string& key, std::string_view value);
  void put(const std::string& key, const std::vector<std::string>& values);
  void put(const std::string& key, const Summary& part);
  void put(const std::string& key, const std::vector<Summary>& rows);

  struct Values;
  std::shared_ptr<Values> values_;
};

}  // namespace wend
