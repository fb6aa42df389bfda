// SPDX-License-Identifier: GPL-2.0-only

#include "generator-random-variable.h"

#include "../generator/preload-interface.h"
#include "../support/ns3-internals/fail-safe-call.h"
#include "seed-claims.h"
#include "stochastic-attributes.h"
#include "value-checkers.h"

#include "ns3/log.h"
#include "ns3/stochastic-compatibility.h"
#include "ns3/stochastic-input-error.h"
#include "ns3/stochastic-mrg32k3a.h"
#include "ns3/string.h"

#include <cmath>
#include <dlfcn.h>
#include <tuple>
#include <utility>

namespace ns3
{

using namespace stochastic;

NS_LOG_COMPONENT_DEFINE("GeneratorRandomVariable");

namespace
{

/// @return null unless the program runs under utils/stochastic
const PreloadInterface*
GetPreload()
{
    static const auto get =
        reinterpret_cast<const PreloadInterface* (*)()>(dlsym(RTLD_DEFAULT, PRELOAD_SYMBOL));
    return get ? get() : nullptr;
}

/// A seed in the spec names one sequence, which no swap can replace.
bool
IsSwapped(const Generator& generator)
{
    return GetPreload() && GetPreload()->swappedSpec && !generator.seed;
}

/// A program may register its generator after it has set a default, so a bad spec is left to the
/// setter, unless the caller has asked to be told at once.
void
CheckGenerator(const std::string& spec)
{
    try
    {
        ParseGenerator(spec, "Generator");
    }
    catch (const std::invalid_argument&)
    {
        if (IsInFailSafeCall())
        {
            throw;
        }
    }
}

class RngStreamEngine final : public Engine
{
  public:
    explicit RngStreamEngine(RngStream& stream)
        : m_stream(stream)
    {
    }

    double Next() override
    {
        return m_stream.RandU01();
    }

    double GetStep() const override
    {
        return 1 / (Mrg32k3a::M1 + 1.0);
    }

  private:
    RngStream& m_stream;
};

} // namespace

std::string
stochastic::GetEffectiveSpec(const Generator& generator)
{
    return IsSwapped(generator) ? GetPreload()->swappedSpec : generator.GetSpec();
}

int64_t
stochastic::AssignVariableStreams(const Ptr<RandomVariableStream>& variable, int64_t stream)
{
    if (const auto ours = DynamicCast<GeneratorRandomVariable>(variable))
    {
        return ours->AssignStreams(stream);
    }
    variable->SetStream(stream);
    return 1;
}

NS_OBJECT_ENSURE_REGISTERED(GeneratorRandomVariable);

TypeId
GeneratorRandomVariable::GetTypeId()
{
    static TypeId tid = TypeId("ns3::GeneratorRandomVariable")
                            .SetParent<RandomVariableStream>()
                            .SetGroupName("Stochastic");
    return tid;
}

GeneratorRandomVariable::GeneratorRandomVariable()
{
    std::tie(m_streamMember, m_antitheticMember) = LocateStreamMembers(*this);
}

TypeId
GeneratorRandomVariable::AddGeneratorAttribute(TypeId type)
{
    return type.AddAttribute(
        "Generator",
        "The source of uniform numbers, such as lcg128, mrg32k3a or lcg:m=100,a=13,c=1,seed=1.",
        StringValue(DEFAULT_GENERATOR),
        MakeRefusingAccessor(MakeStringAccessor(&GeneratorRandomVariable::SetGenerator,
                                                &GeneratorRandomVariable::GetGenerator)),
        MakeTextChecker(CheckGenerator));
}

int64_t
GeneratorRandomVariable::AssignStreams(int64_t stream)
{
    SetStream(stream);
    return 1;
}

void
GeneratorRandomVariable::GetValues(double* values, size_t count)
{
    constexpr size_t SHORTEST_RUN = 8; // that repays its start
    const bool canDrawRuns = count >= SHORTEST_RUN && CanDrawRuns();
    for (size_t done = 0; done < count;)
    {
        if (Uint128* state = canDrawRuns ? GetPlainState() : nullptr)
        {
            done += DrawRun(*state, values + done, count - done);
        }
        if (done < count)
        {
            values[done++] = GetValue();
        }
    }
}

bool
GeneratorRandomVariable::CanDrawRuns() const
{
    return false;
}

size_t
GeneratorRandomVariable::DrawRun(Uint128& /* state */, double* /* values */, size_t /* count */)
{
    return 0;
}

std::string
GeneratorRandomVariable::GetGenerator() const
{
    return m_spec;
}

std::string
GeneratorRandomVariable::GetEffectiveGenerator() const
{
    return GetEffectiveSpec(ParseGenerator(GetGenerator()));
}

void
GeneratorRandomVariable::SetGenerator(std::string spec)
{
    NS_LOG_FUNCTION(this << spec);
    m_spec = ReportingBadInput([&] { return ParseGenerator(spec, "Generator").GetSpec(); });
    RequestRestart();
}

void
GeneratorRandomVariable::RequestRestart()
{
    if (!m_awaited.IsEmpty())
    {
        m_left = std::exchange(m_awaited, {});
    }
    m_seedClaim.reset();
}

void
GeneratorRandomVariable::NotifyRestart()
{
}

void
GeneratorRandomVariable::Restart()
{
    const Generator generator =
        ReportingBadInput([this] { return ParseGenerator(GetGenerator(), "Generator"); });
    if (std::exchange(m_left, {}).Matches(*Peek()))
    {
        // Only the generator was set. It must see the stream as if it had been there first.
        m_start.Restore(*Peek());
    }
    m_start = StreamState(*Peek());
    NS_LOG_INFO(GetInstanceTypeId().GetName() << " " << this << " starts stream " << GetStream()
                                              << " of " << GetEffectiveSpec(generator));

    m_seedClaim.reset();
    if (generator.seed)
    {
        m_seedClaim = ClaimSeed(generator, GetInstanceTypeId().GetName());
    }
    m_engine.reset();
    m_isLcg128 = false;
    m_auditedDraws = nullptr;
    if (!generator.IsNs3Stream() && !IsSwapped(generator))
    {
        RngStreamEngine stream(*Peek());
        const StreamKey key(stream);
        m_engine = ReportingBadInput([&] { return generator.make(key); });
        if (GetPreload())
        {
            m_auditedDraws =
                GetPreload()->adopt(Peek(), StreamKey::DRAWS, generator.GetSpec().c_str());
        }
        else if (generator.IsLcg128())
        {
            m_isLcg128 = true;
            m_state = generator.seed ? *generator.seed : LCG128.DeriveSeed(key);
        }
        m_awaited = StreamState(*Peek());
    }
    else
    {
        m_awaited = {}; // until the first draw has left the start
    }
    NotifyRestart();
}

double
GeneratorRandomVariable::NextFromEngine()
{
    if (m_auditedDraws)
    {
        ++*m_auditedDraws;
    }
    if (m_engine)
    {
        return m_engine->Next();
    }
    RngStream* stream = Peek();
    const double u = stream->RandU01();
    m_awaited = StreamState(*stream);
    return u;
}

double
GeneratorRandomVariable::GetGeneratorStep() const
{
    if (m_engine)
    {
        return m_engine->GetStep();
    }
    // Every RngStream of a process runs on the same generator.
    static const double step = ReportingBadInput([] {
        const std::string spec = GetEffectiveSpec(ParseGenerator("mrg32k3a"));
        return ParseGenerator(spec).MakeEngine({})->GetStep();
    });
    return step;
}

double
GeneratorRandomVariable::GetHalfStep() const
{
    // An RngStream never returns 0, swapped or not, so there is an engine.
    return m_engine->GetStep() / 2;
}

void
GeneratorRandomVariable::ReportEndlessRejection(const std::string& suspect) const
{
    ReportBadInput(GetInstanceTypeId().GetName() + " rejected " + std::to_string(MAX_REJECTIONS) +
                   " proposals in a row; " + suspect + " and Generator=" + GetEffectiveGenerator() +
                   " must let some through");
}

void
GeneratorRandomVariable::ReportHopelessBound(double bound) const
{
    ReportEndlessRejection("Bound=" + FormatNumber(bound));
}

uint32_t
GeneratorRandomVariable::Truncate(double value)
{
    return std::abs(value) < 0x1p63 ? static_cast<uint32_t>(static_cast<int64_t>(value)) : 0;
}

} // namespace ns3
