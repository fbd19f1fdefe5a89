// Internal: may change in any release.
#pragma once

#include <memory>
#include <string>
#include <vector>

namespace wend {

/// An element of an XML document that is being made, or at first the document itself. Text stays
/// text.
class Xml {
 public:
  using Attributes = std::vector<std::pair<const char*, std::string>>;

  Xml();

  /// Returns the new last child.
  Xml add(const char* name, const Attributes& attributes = {}) const;
  void write(const std::string& text) const;
  /// Appends elements that `text()` of another document gave.
  void paste(const std::string& xml) const;
  /// The whole document, on one line.
  std::string text() const;

 private:
  struct Node;
  explicit Xml(std::shared_ptr<Node> node) : node_(std::move(node)) {}
  std::shared_ptr<Node> node_;
};

}  // namespace wend
