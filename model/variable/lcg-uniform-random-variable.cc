// SPDX-License-Identifier: GPL-2.0-only

// A linear congruential generator makes a value in three steps:
//
//   x = (Multiplier x + Increment) mod Modulus    Lcg::Step(), in stochastic-lcg.h
//   u = x / Modulus                               lcg-engine.cc
//   value = Min + u (Max - Min)                   Scale(), in generator-uniform-random-variable.cc
//
// Every variable of the module can draw from an LCG, so the steps are shared. This class turns its
// attributes into one.

#include "lcg-uniform-random-variable.h"

#include "stochastic-attributes.h"
#include "value-checkers.h"

#include "ns3/log.h"
#include "ns3/stochastic-input-error.h"
#include "ns3/stochastic-words.h"
#include "ns3/string.h"

#include <typeinfo>

namespace ns3
{

using namespace stochastic;

namespace
{

constexpr const char* DERIVED_SEED = "auto";

LcgFields
AttributeNames()
{
    return {"Modulus", "Multiplier", "Increment", "Seed"};
}

/// Beside parameters that suit any value, what is refused is wrong in itself.
template <std::string LcgFields::*FIELD>
void
CheckParameter(const std::string& text)
{
    if (FIELD != &LcgFields::seed || ToLower(text) != DERIVED_SEED)
    {
        LcgFields alone{"2^128", "1", "1", ""};
        alone.*FIELD = text;
        MakeLcgGenerator(alone, AttributeNames());
    }
}

} // namespace

NS_LOG_COMPONENT_DEFINE("LcgUniformRandomVariable");

NS_OBJECT_ENSURE_REGISTERED(LcgUniformRandomVariable);

template <LcgUniformRandomVariable::Field FIELD>
TypeId
LcgUniformRandomVariable::AddParameter(TypeId type,
                                       const std::string& help,
                                       const std::string& initial)
{
    return type.AddAttribute(
        AttributeNames().*FIELD,
        help,
        StringValue(initial),
        MakeNumberTextAccessor(MakeStringAccessor(&LcgUniformRandomVariable::SetParameter<FIELD>,
                                                  &LcgUniformRandomVariable::GetParameter<FIELD>)),
        MakeNumberTextChecker(CheckParameter<FIELD>));
}

TypeId
LcgUniformRandomVariable::GetTypeId()
{
    static TypeId tid = [] {
        TypeId type = AddRangeAttributes(TypeId("ns3::LcgUniformRandomVariable")
                                             .SetParent<GeneratorUniformRandomVariable>()
                                             .SetGroupName("Stochastic")
                                             .AddConstructor<LcgUniformRandomVariable>());
        type =
            AddParameter<&LcgFields::m>(type, "m, from 2 to 2^64, or 2^128.", LCG128.m.ToString());
        type = AddParameter<&LcgFields::a>(type, "a, taken modulo m.", ToString(LCG128.a));
        type = AddParameter<&LcgFields::c>(type, "c, taken modulo m.", ToString(LCG128.c));
        return AddParameter<&LcgFields::seed>(type,
                                              "The state before the first value, or auto to derive "
                                              "it from RngSeed, RngRun and Stream.",
                                              DERIVED_SEED);
    }();
    return tid;
}

template <LcgUniformRandomVariable::Field FIELD>
void
LcgUniformRandomVariable::SetParameter(std::string text)
{
    NS_LOG_FUNCTION(this << AttributeNames().*FIELD << text);
    m_parameters.*FIELD = std::move(text);
    RequestRestart();
}

template <LcgUniformRandomVariable::Field FIELD>
std::string
LcgUniformRandomVariable::GetParameter() const
{
    return m_parameters.*FIELD;
}

std::string
LcgUniformRandomVariable::GetGenerator() const
{
    LcgFields values = m_parameters;
    if (ToLower(values.seed) == DERIVED_SEED)
    {
        values.seed.clear();
    }
    return ReportingBadInput([&] { return MakeLcgGenerator(values, AttributeNames()).GetSpec(); });
}

bool
LcgUniformRandomVariable::CanDrawRuns() const
{
    return typeid(*this) == typeid(LcgUniformRandomVariable);
}

} // namespace ns3
