// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_JSON_H
#define STOCHASTIC_JSON_H

/**
 * @file
 * @ingroup stochastic-io
 * @internal Serves the module's own programs.
 */

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace ns3::stochastic
{

/**
 * @ingroup stochastic-io
 * A value of a report: null, a truth value, a number, text, a list or an object. It is only ever
 * written. Whatever is unknown or not finite is null.
 * @internal Serves the module's own programs.
 */
class Json
{
  public:
    /// The members of an object, in order.
    using Members = std::vector<std::pair<std::string, Json>>;

    /// Null.
    Json() = default;

    /// @param text any bytes; what is not UTF-8 is written as U+FFFD
    Json(std::string text);

    /// @param text likewise
    Json(const char* text);

    /// @param value written so that it reads back exactly
    template <typename T, std::enable_if_t<std::is_arithmetic_v<T>, int> = 0>
    Json(T value)
    {
        if constexpr (std::is_same_v<T, bool>)
        {
            SetLiteral(value ? "true" : "false");
        }
        else if constexpr (std::is_integral_v<T>)
        {
            SetLiteral(std::to_string(value));
        }
        else
        {
            SetReal(value);
        }
    }

    /// @param value the value, or nothing for null
    template <typename T>
    Json(const std::optional<T>& value)
        : Json(value ? Json(*value) : Json())
    {
    }

    /// @param items the items of a list
    template <typename T>
    Json(const std::vector<T>& items)
        : m_kind(Kind::LIST),
          m_items(items.begin(), items.end())
    {
    }

    /// @return an object
    static Json Object(const Members& members = {});

    /// Adds a member to an object. @return this object
    Json& Add(const std::string& key, Json value);

    /// @return the JSON text, indented by @p depth levels
    std::string ToJson(unsigned depth = 0) const;

    /// @return a cell of a text table: numbers to six digits, and "-" for null
    std::string ToText() const;

    /// @return a CSV field that a spreadsheet takes for a number or text, never for a formula
    std::string ToCsv() const;

    /// @return whether this is text
    bool IsText() const;

  private:
    /// What a value is.
    enum class Kind
    {
        NONE,
        LITERAL,
        REAL,
        TEXT,
        LIST,
        OBJECT
    };

    /// @param text an integer or a truth value
    void SetLiteral(std::string text);

    /// @param value a number
    void SetReal(double value);

    Kind m_kind{Kind::NONE};         //!< what this is
    std::string m_text;              //!< of text or a literal
    double m_real{0};                //!< of a real number
    std::vector<std::string> m_keys; //!< of an object
    std::vector<Json> m_items;       //!< of a list or an object
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_JSON_H
