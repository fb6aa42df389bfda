// SPDX-License-Identifier: GPL-2.0-only

#include "checked-suite.h"

#include "../model/support/address-sanitizer.h"

#include "ns3/config.h"
#include "ns3/pointer.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"
#include "ns3/stochastic-input-error.h"
#include "ns3/stochastic-spec-fields.h"

#include <algorithm>
#include <cmath>

namespace ns3::stochastic::test
{
namespace
{

class ScriptedEngine : public Engine
{
  public:
    explicit ScriptedEngine(std::vector<double> uniforms)
        : m_uniforms(std::move(uniforms))
    {
    }

    double Next() override
    {
        return m_uniforms[m_next++ % m_uniforms.size()];
    }

    double GetStep() const override
    {
        return 0x1p-53;
    }

  private:
    std::vector<double> m_uniforms;
    size_t m_next{0};
};

} // namespace

Check::Check(const std::string& name, Body body)
    : TestCase(name),
      m_body(std::move(body))
{
}

void
Check::Fail(const std::string& actual,
            const std::string& expected,
            const std::string& what,
            Where where)
{
    ReportTestFailure(what, actual, expected, what, where.file, where.line);
}

void
Check::True(bool condition, const std::string& what, Where where)
{
    Equal(condition, true, what, where);
}

void
Check::Near(std::optional<double> actual,
            double expected,
            double tolerance,
            const std::string& what,
            Where where)
{
    const bool near = std::abs(actual.value_or(NAN) - expected) <= tolerance;
    if (!near)
    {
        Fail(Show(actual.value_or(NAN)), Show(expected) + " +- " + Show(tolerance), what, where);
    }
}

void
Check::Refuses(const std::function<void()>& action, const std::string& words, Where where)
{
#ifdef STOCHASTIC_ADDRESS_SANITIZER
    // ns-3 holds a new object and a running event by raw pointer, so an exception leaks them.
    const __lsan::ScopedDisabler expected;
#endif
    std::string message = "no error";
    try
    {
        action();
    }
    catch (const std::invalid_argument& error)
    {
        message = error.what();
    }
    if (message.find(words) == std::string::npos)
    {
        Fail(message, words, "the error", where);
    }
}

std::string
Check::FindDataFile(const std::string& name)
{
    SetDataDir(NS_TEST_SOURCEDIR);
    return CreateDataDirFilename(name);
}

void
Check::DoRun()
{
    RngSeedManager::SetSeed(1);
    RngSeedManager::SetRun(1);
    try
    {
        const ThrowOnBadInput guard;
        m_body(*this);
    }
    catch (const std::exception& error)
    {
        Fail(error.what(), "no exception", GetName(), {});
    }
    Simulator::Destroy();
    Config::Reset();
}

Suite::Suite(const std::string& name, const std::vector<std::pair<std::string, Check::Body>>& cases)
    : TestSuite(name)
{
    for (const auto& [title, body] : cases)
    {
        AddTestCase(new Check(title, body));
    }
}

void
RunUntil(double seconds)
{
    Simulator::Stop(Seconds(seconds) - Simulator::Now());
    Simulator::Run();
}

Ptr<RandomVariableStream>
MakeVariable(const std::string& text, int64_t stream)
{
    PointerValue pointer;
    if (!pointer.DeserializeFromString("ns3::" + text, nullptr))
    {
        throw std::logic_error("cannot make " + text);
    }
    const auto variable = pointer.Get<RandomVariableStream>();
    variable->SetStream(stream);
    return variable;
}

std::vector<double>
Draw(const Ptr<RandomVariableStream>& variable, size_t count)
{
    std::vector<double> values(count);
    std::generate(values.begin(), values.end(), [&] { return variable->GetValue(); });
    return values;
}

std::vector<double>
Draw(const std::string& spec, size_t count, const StreamId& id)
{
    const auto engine = ParseGenerator(spec).MakeEngine(id);
    std::vector<double> values(count);
    std::generate(values.begin(), values.end(), [&] { return engine->Next(); });
    return values;
}

std::string
Script(const std::vector<double>& uniforms)
{
    std::string name = "script" + std::to_string(GetGeneratorNames().size());
    RegisterGenerator(name, [uniforms](SpecFields& fields) {
        Generator generator = fields.MakeGenerator(0, 0);
        generator.make = [uniforms](StreamKey) {
            return std::make_unique<ScriptedEngine>(uniforms);
        };
        return generator;
    });
    return name;
}

} // namespace ns3::stochastic::test
