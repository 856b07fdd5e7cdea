#pragma once

#include <memory>
#include <utility>

namespace fieldlens {

/// Owns an object derived from `Base` and copies it whole, like C++26's `std::polymorphic`.
template <class Base>
class Polymorphic {
 public:
  template <class Derived, class... Arguments>
  static Polymorphic make(Arguments&&... arguments) {
    Polymorphic made;
    made.object_ = std::make_unique<Derived>(std::forward<Arguments>(arguments)...);
    made.copy_ = [](const Base& original) -> std::unique_ptr<Base> {
      return std::make_unique<Derived>(static_cast<const Derived&>(original));
    };
    return made;
  }

  Polymorphic() = default;
  Polymorphic(const Polymorphic& other)
      : object_(other ? other.copy_(*other) : nullptr), copy_(other.copy_) {}
  Polymorphic(Polymorphic&&) noexcept = default;
  Polymorphic& operator=(Polymorphic other) noexcept {
    object_ = std::move(other.object_);
    copy_ = other.copy_;
    return *this;
  }

  explicit operator bool() const { return object_ != nullptr; }
  Base& operator*() { return *object_; }
  const Base& operator*() const { return *object_; }
  Base* operator->() { return object_.get(); }
  const Base* operator->() const { return object_.get(); }

 private:
  std::unique_ptr<Base> object_;
  std::unique_ptr<Base> (*copy_)(const Base&) = nullptr;
};

}  // namespace fieldlens
