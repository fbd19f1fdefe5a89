#pragma once

#include "common/tool.hpp"
#include "run/front_end.hpp"

namespace wend {

/// Tells the user what a tool's job says, on standard error.
class Console : public FrontEnd {
 public:
  struct Manner {
    bool quiet = false;
    bool progress_lines = false;  ///< For a program to read.
    std::string compression{};    ///< As it was typed, if it was.
  };

  /// The tool must outlive the console.
  Console(const Tool& tool, Manner manner) : tool_(tool), manner_(std::move(manner)) {}

  /// Has the context's job speak here.
  void attach(Context& context) const;
  void print_note(const std::string& text) const;
  void print_error(const std::string& text) const;

  void note_unused(const std::string& name, const std::string& when, bool differs) const override;
  std::string announce_step(const JobParameters& given, bool is_current) const override;
  Dataset run_step(const std::string& job, const Context& context,
                   const std::function<Dataset(const Context&)>& step) const override;

 private:
  const Tool& tool_;
  Manner manner_;
};

}  // namespace wend
