#pragma once

#include <map>
#include <string>
#include <vector>

namespace wend {

/// Where the people of a file went: read = placed + left out.
struct Tally {
  struct Omission {
    std::string name;
    std::string reason;
    double people = 0;
  };

  double placed = 0;
  std::map<std::string, double> reasons;  ///< The people left out for each.
  std::vector<Omission> largest;          ///< The few largest that have a name, in order.

  void leave_out(const std::string& reason, double people, const std::string& name = "");
  double left_out() const;
  double read() const { return placed + left_out(); }
};

}  // namespace wend
