// Arduino's String.
#pragma once

#include <string>

class __FlashStringHelper;
#define FPSTR(text) (reinterpret_cast<const __FlashStringHelper*>(text))
#define F(text) FPSTR(text)

class String {
 public:
  String(const char* text = "") : text_(text != nullptr ? text : "") {}
  String(const char* text, unsigned length) : text_(text, length) {}
  String(const __FlashStringHelper* text) : String(reinterpret_cast<const char*>(text)) {}
  explicit String(char letter) : text_(1, letter) {}
  template <typename Integer, std::enable_if_t<std::is_integral_v<Integer> || std::is_enum_v<Integer>, int> = 0>
  explicit String(Integer value, int base = 10) {
    char digits[66];
    base = base < 2 || base > 36 ? 10 : base;
    text_ = value < 0 ? ltoa(value, digits, base) : ultoa(value, digits, base);
  }
  explicit String(double value, unsigned decimals = 2) {
    char digits[400];
    decimals = std::min(decimals, 20U);
    text_ = dtostrf(value, decimals + 2, decimals, digits);
  }
  String& operator=(char letter) { return *this = String(letter); }
  template <typename Number, std::enable_if_t<std::is_arithmetic_v<Number>, int> = 0>
  String& operator=(Number value) {
    return *this = String(value);
  }

  unsigned length() const { return text_.size(); }
  bool isEmpty() const { return text_.empty(); }
  explicit operator bool() const { return true; }
  const char* c_str() const { return text_.c_str(); }
  bool reserve(unsigned size) { return true; }
  void clear() { text_.clear(); }
  char* begin() { return text_.data(); }
  char* end() { return begin() + length(); }
  const char* begin() const { return c_str(); }
  const char* end() const { return begin() + length(); }

  char charAt(unsigned at) const { return at < length() ? text_[at] : '\0'; }
  void setCharAt(unsigned at, char letter) { (*this)[at] = letter; }
  char operator[](unsigned at) const { return charAt(at); }
  char& operator[](unsigned at) {
    static char beyond;
    beyond = '\0';
    return at < length() ? text_[at] : beyond;
  }
  void toCharArray(char* buffer, unsigned size, unsigned from = 0) const {
    if (size > 0) buffer[from < length() ? text_.copy(buffer, size - 1, from) : 0] = '\0';
  }
  void getBytes(unsigned char* buffer, unsigned size, unsigned from = 0) const {
    toCharArray(reinterpret_cast<char*>(buffer), size, from);
  }

  template <typename More>
  bool concat(const More& more) {
    text_ += String(more).text_;
    return true;
  }
  template <typename More>
  String& operator+=(const More& more) {
    return concat(more), *this;
  }
  template <typename More>
  String operator+(const More& more) const {
    return String(*this) += more;
  }
  template <typename First, std::enable_if_t<!std::is_class_v<First>, int> = 0>
  friend String operator+(const First& first, const String& rest) {
    return String(first) += rest;
  }

  int compareTo(const String& other) const { return strcmp(c_str(), other.c_str()); }
  bool equals(const String& other) const { return text_ == other.text_; }
  bool equalsIgnoreCase(const String& other) const { return strcasecmp(c_str(), other.c_str()) == 0; }
  friend bool operator==(const String& a, const String& b) { return a.text_ == b.text_; }
  friend bool operator!=(const String& a, const String& b) { return a.text_ != b.text_; }
  friend bool operator<(const String& a, const String& b) { return a.text_ < b.text_; }
  friend bool operator>(const String& a, const String& b) { return a.text_ > b.text_; }
  friend bool operator<=(const String& a, const String& b) { return a.text_ <= b.text_; }
  friend bool operator>=(const String& a, const String& b) { return a.text_ >= b.text_; }
  bool startsWith(const String& start, unsigned at = 0) const { return indexOf(start, at) == static_cast<int>(at); }
  bool endsWith(const String& end) const {
    return end.length() <= length() && startsWith(end, length() - end.length());
  }

  int indexOf(char letter, unsigned from = 0) const { return text_.find(letter, from); }
  int indexOf(const String& part, unsigned from = 0) const { return text_.find(part.text_, from); }
  int lastIndexOf(char letter, unsigned from = ~0U) const { return text_.rfind(letter, from); }
  int lastIndexOf(const String& part, unsigned from = ~0U) const { return text_.rfind(part.text_, from); }
  String substring(unsigned from, unsigned to = ~0U) const {
    if (from > to) std::swap(from, to);
    return from < length() ? String(c_str() + from, std::min(to, length()) - from) : String();
  }

  void replace(char old_letter, char new_letter) { std::replace(begin(), end(), old_letter, new_letter); }
  void replace(const String& old_part, const String& new_part) {
    if (old_part.isEmpty()) return;
    for (int at = indexOf(old_part); at >= 0; at = indexOf(old_part, at + new_part.length()))
      text_.replace(at, old_part.length(), new_part.text_);
  }
  void remove(unsigned from, unsigned count = ~0U) { text_.erase(std::min(from, length()), count); }
  void toLowerCase() { std::transform(begin(), end(), begin(), ::toLowerCase); }
  void toUpperCase() { std::transform(begin(), end(), begin(), ::toUpperCase); }
  void trim() {
    text_.erase(text_.find_last_not_of(" \t\n\v\f\r") + 1);
    text_.erase(0, text_.find_first_not_of(" \t\n\v\f\r"));
  }

  long toInt() const { return atol(c_str()); }
  float toFloat() const { return toDouble(); }
  double toDouble() const { return atof(c_str()); }

 private:
  std::string text_;
};
