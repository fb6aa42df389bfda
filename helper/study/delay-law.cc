// SPDX-License-Identifier: GPL-2.0-only

#include "delay-law.h"

#include "variable-moments.h"

#include "ns3/generator-random-variable.h"
#include "ns3/object-factory.h"
#include "ns3/stochastic-input-error.h"
#include "ns3/string.h"

#include <array>
#include <sstream>

namespace ns3::stochastic
{
namespace
{

constexpr int64_t SAMPLE_STREAM = int64_t{1} << 41U;
constexpr int SAMPLE_SIZE = 100000;

TypeId
FindVariableType(const std::string& name)
{
    TypeId type;
    if (!TypeId::LookupByNameFailSafe(name, &type) || !type.HasConstructor() ||
        !type.IsChildOf(RandomVariableStream::GetTypeId()))
    {
        ReportBadInput(
            "must be a random variable, such as ns3::UniformRandomVariable[Min=0|Max=1]");
    }
    if (name == "ns3::EmpiricalRandomVariable" || name == "ns3::DeterministicRandomVariable")
    {
        ReportBadInput("this variable takes its values from C++ calls; use Mm1QueueHelper");
    }
    return type;
}

/// ns-3 would abort on most mistakes, and ignore the rest.
void
SetAttribute(ObjectFactory& factory, const std::string& setting)
{
    const size_t equals = setting.find('=');
    const std::string name = TrimSpaces(setting.substr(0, equals));
    const std::string text = TrimSpaces(setting.substr(equals + 1));
    TypeId::AttributeInformation attribute;
    if (equals == std::string::npos || !factory.GetTypeId().LookupAttributeByName(name, &attribute))
    {
        ReportBadInput("'" + setting + "' must be NAME=VALUE, with an attribute that --" +
                       "PrintAttributes=" + factory.GetTypeId().GetName() + " lists");
    }
    const std::string type = attribute.checker->GetValueTypeName();
    if (name == "Stream" || type == "ns3::PointerValue")
    {
        ReportBadInput(name + " cannot be set here, since the program assigns every stream");
    }
    if (type == "ns3::DoubleValue" && !std::isfinite(ParseDecimal(text).value_or(NAN)))
    {
        ReportBadInput(name + " must be a plain number, in seconds if it is a time");
    }
    const bool isCount = type == "ns3::UintegerValue" || type == "ns3::IntegerValue";
    if (isCount && (text.empty() || text.size() > 9 ||
                    text.find_first_not_of("0123456789") != std::string::npos))
    {
        ReportBadInput(name + " must be a whole number of up to 9 digits");
    }
    if (!attribute.checker->CreateValidValue(StringValue(text)))
    {
        ReportBadInput(name + " cannot be " + text);
    }
    factory.Set(name, StringValue(text));
}

/// @return the means of the powers 0 to 4 of a sample
std::array<double, 5>
SampleMomentsOf(const Ptr<RandomVariableStream>& variable)
{
    AssignVariableStreams(variable, SAMPLE_STREAM);
    std::array<double, 5> moments{};
    for (int i = 0; i < SAMPLE_SIZE; ++i)
    {
        const double value = variable->GetValue();
        if (!std::isfinite(value) || value < 0)
        {
            ReportBadInput("it gave " + FormatNumber(value) + ", and a time must be 0 or more");
        }
        double power = 1.0 / SAMPLE_SIZE;
        for (double& moment : moments)
        {
            moment += power;
            power *= value;
        }
    }
    return moments;
}

} // namespace

Ptr<RandomVariableStream>
CreateDelayVariable(const std::string& text, const std::string& generator)
{
    const size_t bracket = text.find('[');
    const TypeId type = FindVariableType(TrimSpaces(text.substr(0, bracket)));
    ObjectFactory factory;
    factory.SetTypeId(type);
    if (TypeId::AttributeInformation attribute; type.LookupAttributeByName("Generator", &attribute))
    {
        factory.Set("Generator", StringValue(generator));
    }
    if (bracket != std::string::npos)
    {
        if (text.back() != ']')
        {
            ReportBadInput("must end with ]; in a shell, put it in quotes because of the |");
        }
        std::istringstream settings(text.substr(bracket + 1, text.size() - bracket - 2));
        for (std::string setting; std::getline(settings, setting, '|');)
        {
            SetAttribute(factory, setting);
        }
    }
    return factory.Create<RandomVariableStream>();
}

DelayLaw
DelayLaw::MakeExponential(double mean, const std::string& generator)
{
    return {'M', true, mean, 2 * mean * mean, 24 * std::pow(mean, 4), HUGE_VAL, generator};
}

DelayLaw
DelayLaw::Examine(const std::string& text, const std::string& generator)
{
    const auto variable = CreateDelayVariable(text, generator);
    const auto ours = DynamicCast<GeneratorRandomVariable>(variable);
    if (ours && ReportingBadInput([&] { return ParseGenerator(ours->GetGenerator()); }).seed)
    {
        ReportBadInput("a seed would make all sources and all runs the same; leave it out");
    }
    const VariableMoments exact = FindMoments(*variable);
    const auto sample = SampleMomentsOf(variable);
    const auto moment = [&](int k) {
        return exact.get && k < exact.tailIndex ? exact.get(k) : sample.at(k);
    };
    DelayLaw law{exact.letter,
                 exact.get != nullptr,
                 moment(1),
                 moment(2),
                 moment(4),
                 exact.tailIndex,
                 exact.letter == 'D' ? ""
                 : ours              ? ours->GetGenerator()
                                     : "mrg32k3a"};
    if (!std::isnormal(law.mean) || !std::isnormal(law.fourthMoment))
    {
        ReportBadInput("its values must be times above 0 that ns-3's clock can hold");
    }
    return law;
}

double
DelayLaw::GetVariability() const
{
    return meanSquare / (mean * mean) - 1;
}

bool
DelayLaw::HasKnownMean() const
{
    return known && tailIndex > 1;
}

} // namespace ns3::stochastic
