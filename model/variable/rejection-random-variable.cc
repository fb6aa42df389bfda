// SPDX-License-Identifier: GPL-2.0-only

#include "rejection-random-variable.h"

#include "parameter-checks.h"

#include "ns3/log.h"
#include "ns3/pointer.h"

namespace ns3
{

using namespace stochastic;

namespace
{

double
Constant(double height, double /* x */)
{
    return height;
}

} // namespace

NS_LOG_COMPONENT_DEFINE("RejectionRandomVariable");

NS_OBJECT_ENSURE_REGISTERED(RejectionRandomVariable);

TypeId
RejectionRandomVariable::GetTypeId()
{
    using Self = RejectionRandomVariable;
    static TypeId tid = AddGeneratorAttribute(
        TypeId("ns3::RejectionRandomVariable")
            .SetParent<GeneratorRandomVariable>()
            .SetGroupName("Stochastic")
            .AddConstructor<Self>()
            .AddAttribute("Density",
                          "The density to draw from, as a Callback<double, double>.",
                          CallbackValue(),
                          MakeCallbackAccessor(&Self::m_density),
                          MakeCallbackChecker())
            .AddAttribute("Majorant",
                          "A multiple of the proposal's density that is nowhere below Density.",
                          CallbackValue(),
                          MakeCallbackAccessor(&Self::m_majorant),
                          MakeCallbackChecker())
            .AddAttribute("Proposal",
                          "The variable that proposes values; none means uniform on [0, 1].",
                          PointerValue(),
                          MakePointerAccessor(&Self::m_proposal),
                          MakePointerChecker<RandomVariableStream>()));
    return tid;
}

void
RejectionRandomVariable::SetDensity(Function density)
{
    m_density = density;
}

void
RejectionRandomVariable::SetMajorant(Function majorant)
{
    m_majorant = majorant;
}

void
RejectionRandomVariable::SetConstantMajorant(double height)
{
    NS_LOG_FUNCTION(this << height);
    m_majorant = MakeBoundCallback(&Constant, RequireScale("Majorant", height));
}

void
RejectionRandomVariable::SetProposal(Ptr<RandomVariableStream> proposal)
{
    NS_LOG_FUNCTION(this << proposal);
    m_proposal = proposal;
}

int64_t
RejectionRandomVariable::AssignStreams(int64_t stream)
{
    NS_LOG_FUNCTION(this << stream);
    SetStream(stream);
    return 1 + (m_proposal ? AssignVariableStreams(m_proposal, stream + 1) : 0);
}

uint64_t
RejectionRandomVariable::GetRejections() const
{
    return m_rejections;
}

double
RejectionRandomVariable::GetValue()
{
    if (m_density.IsNull() || m_majorant.IsNull())
    {
        ReportBadInput(
            "ns3::RejectionRandomVariable: Density and Majorant must be set before a draw");
    }
    const bool antithetic = FollowStream();
    for (uint32_t tries = 0; tries < MAX_REJECTIONS; ++tries, ++m_rejections)
    {
        const double y = m_proposal ? m_proposal->GetValue() : NextOpenUniform(antithetic);
        const double density = m_density(y);
        const double majorant = m_majorant(y);
        // A majorant that touches the density may fall below it by rounding.
        const bool sound =
            density >= 0 && density <= majorant * (1 + 1e-12) && std::isfinite(majorant);
        if (!sound)
        {
            ReportBadInput("Density=" + FormatNumber(density, 15) +
                           ", Majorant=" + FormatNumber(majorant, 15) + " at " + FormatNumber(y) +
                           ": the majorant must be finite and never below the density, nor the "
                           "density below 0");
        }
        if (NextOpenUniform(antithetic) * majorant < density)
        {
            return y;
        }
    }
    ReportEndlessRejection("Density, Majorant");
}

uint32_t
RejectionRandomVariable::GetInteger()
{
    return Truncate(GetValue());
}

void
RejectionRandomVariable::DoDispose()
{
    m_density.Nullify();
    m_majorant.Nullify();
    m_proposal = nullptr;
    GeneratorRandomVariable::DoDispose();
}

} // namespace ns3
