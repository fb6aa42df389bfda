// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_CHECKED_SUITE_H
#define STOCHASTIC_CHECKED_SUITE_H

#include "ns3/object-factory.h"
#include "ns3/random-variable-stream.h"
#include "ns3/stochastic-generator.h"
#include "ns3/test.h"

#include <functional>
#include <sstream>

namespace ns3::stochastic::test
{

/// A statistical assertion fails a sound implementation with at most this chance at each tail.
constexpr double ALPHA = 1e-4;

/// The normal quantile that goes with it.
constexpr double Z_LIMIT = 3.9;

struct Where
{
    Where(const char* inFile = __builtin_FILE(), int atLine = __builtin_LINE())
        : file(inFile),
          line(atLine)
    {
    }

    const char* file;
    int line;
};

/// A test case that is a plain function. It starts on seed 1 and run 1, and bad input throws.
class Check : public TestCase
{
  public:
    using Body = std::function<void(Check&)>;

    Check(const std::string& name, Body body);

    void True(bool condition, const std::string& what, Where where = {});

    template <typename T>
    void Equal(const T& actual,
               const std::common_type_t<T>& expected,
               const std::string& what,
               Where where = {})
    {
        if (actual != expected)
        {
            Fail(Show(actual), Show(expected), what, where);
        }
    }

    /// An empty or NaN value is near nothing.
    void Near(std::optional<double> actual,
              double expected,
              double tolerance,
              const std::string& what,
              Where where = {});

    /// Expects std::invalid_argument with @p words in its message.
    void Refuses(const std::function<void()>& action, const std::string& words, Where where = {});

    /// @return the path of a file in the module's test directory
    std::string FindDataFile(const std::string& name);

  private:
    template <typename T>
    static std::string Show(const T& value)
    {
        std::ostringstream text;
        text.precision(17);
        text << value;
        return text.str();
    }

    static std::string Show(Uint128 value)
    {
        return ToString(value);
    }

    void Fail(const std::string& actual,
              const std::string& expected,
              const std::string& what,
              Where where);
    void DoRun() override;

    Body m_body;
};

class Suite : public TestSuite
{
  public:
    Suite(const std::string& name, const std::vector<std::pair<std::string, Check::Body>>& cases);
};

/// Runs the simulator on, until its clock shows these @p seconds.
void RunUntil(double seconds);

/// @param text as in an attribute, but without "ns3::"
Ptr<RandomVariableStream> MakeVariable(const std::string& text, int64_t stream = 0);

std::vector<double> Draw(const Ptr<RandomVariableStream>& variable, size_t count);

/// @return the first values of a generator
std::vector<double> Draw(const std::string& spec, size_t count, const StreamId& id = {});

/// @return the spec of a generator that gives these uniforms, round and round
std::string Script(const std::vector<double>& uniforms);

} // namespace ns3::stochastic::test

#endif // STOCHASTIC_CHECKED_SUITE_H
