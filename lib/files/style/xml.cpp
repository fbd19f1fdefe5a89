#include "style/xml.hpp"

#include <algorithm>
#include <pugixml.hpp>
#include <sstream>

namespace wend {
namespace {

/// XML has no way to write most control characters.
std::string printable(std::string text) {
  std::ranges::replace_if(
      text, [](unsigned char c) { return c < ' '; }, ' ');
  return text;
}

}  // namespace

struct Xml::Node {
  std::shared_ptr<pugi::xml_document> document = std::make_shared<pugi::xml_document>();
  pugi::xml_node element = document->root();
};

Xml::Xml() : node_(std::make_shared<Node>()) {}

Xml Xml::add(const char* name, const Attributes& attributes) const {
  pugi::xml_node child = node_->element.append_child(name);
  for (const auto& [key, value] : attributes)
    child.append_attribute(key) = printable(value).c_str();
  return Xml(std::make_shared<Node>(Node{node_->document, child}));
}

void Xml::write(const std::string& text) const { node_->element.text() = printable(text).c_str(); }

void Xml::paste(const std::string& xml) const {
  node_->element.append_buffer(xml.data(), xml.size());
}

std::string Xml::text() const {
  std::ostringstream text;
  node_->document->save(text, "", pugi::format_raw | pugi::format_no_declaration);
  return text.str();
}

}  // namespace wend
