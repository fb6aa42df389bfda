// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-program.h"

#include "ns3/global-value.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/scheduler.h"
#include "ns3/simulator-impl.h"
#include "ns3/stochastic-delay-sampler.h"
#include "ns3/stochastic-input-error.h"
#include "ns3/stochastic-mrg32k3a.h"
#include "ns3/stochastic-number-text.h"
#include "ns3/stochastic-words.h"
#include "ns3/string.h"

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <iostream>
#include <numeric>
#include <sstream>

namespace ns3::stochastic
{
namespace
{

template <typename T>
bool
Contains(const std::vector<T>& items, const T& item)
{
    return std::find(items.begin(), items.end(), item) != items.end();
}

/// ns-3 reads these itself, and only in decimal.
void
CheckDecimal(const std::string& name, const std::string& value, uint64_t min, uint64_t max)
{
    ParseInteger(name, value, min, max);
    if (value.find_first_not_of("0123456789") != std::string::npos)
    {
        throw std::invalid_argument(name + "=" + value + ": must be written in decimal digits");
    }
}

void
CheckType(const std::string& name, const std::string& value, TypeId parent, const std::string& what)
{
    TypeId type;
    if (!TypeId::LookupByNameFailSafe(value, &type) || !type.IsChildOf(parent) ||
        !type.HasConstructor())
    {
        throw std::invalid_argument("--" + name + "=" + value + ": must be " + what);
    }
}

/// @return the name=value entries of an environment variable such as NS_GLOBAL_VALUE
std::vector<std::string>
ListSettings(const char* variable)
{
    const char* text = std::getenv(variable);
    std::istringstream entries(text ? text : "");
    std::vector<std::string> settings;
    for (std::string entry; std::getline(entries, entry, ';');)
    {
        settings.push_back(entry);
    }
    return settings;
}

bool
IsKnownToNs3(const std::string& name)
{
    StringValue global;
    TypeId type;
    TypeId::AttributeInformation attribute;
    const auto colons = name.rfind("::");
    return Contains<std::string>({"help",
                                  "version",
                                  "PrintHelp",
                                  "PrintVersion",
                                  "PrintGlobals",
                                  "PrintGroups",
                                  "PrintGroup",
                                  "PrintTypeIds",
                                  "PrintAttributes"},
                                 name) ||
           GlobalValue::GetValueByNameFailSafe(name, global) ||
           (colons != std::string::npos &&
            TypeId::LookupByNameFailSafe(name.substr(0, colons), &type) &&
            type.LookupAttributeByName(name.substr(colons + 2), &attribute));
}

} // namespace

Program::Program(const std::string& file, const std::string& usage)
    : m_commandLine(file)
{
    m_commandLine.Usage(usage);
    Add("format", "text, json or csv", "text");
    Add("output", "a directory for the figures and their data");
}

void
Program::Add(const std::string& name, const std::string& help, const std::string& initial)
{
    m_commandLine.AddValue(name, help, m_options[name] = {initial, false});
}

void
Program::Supersede(const std::string& attribute, const std::string& replacement)
{
    m_superseded[attribute] = replacement;
}

void
Program::SupersedeType(const std::string& type, const std::string& replacement)
{
    const TypeId id = TypeId::LookupByName(type);
    for (size_t i = 0; i < id.GetAttributeN(); ++i)
    {
        m_superseded.emplace(id.GetAttributeFullName(i), replacement);
    }
}

void
Program::SupersedeQueue()
{
    for (const char* type : {"ns3::InverseExponentialRandomVariable",
                             "ns3::JobSourceApplication",
                             "ns3::Mm1QueueApplication",
                             "ns3::Application"})
    {
        SupersedeType(type, "Mm1QueueHelper in your own");
    }
}

void
Program::PreferRadixScheduler()
{
    const char* chosen = std::getenv("NS_GLOBAL_VALUE");
    if (!chosen || !std::strstr(chosen, "SchedulerType="))
    {
        GlobalValue::Bind("SchedulerType", StringValue("ns3::RadixScheduler"));
    }
}

void
Program::CheckArgument(const std::string& argument) const
{
    const size_t dashes =
        std::min<size_t>(argument.find_first_not_of('-'), argument.rfind("--", 0) == 0 ? 2 : 1);
    const size_t equals = std::min(argument.find('='), argument.size());
    const std::string name = argument.substr(dashes, equals - dashes);
    const std::string value = argument.substr(std::min(equals + 1, argument.size()));
    if (dashes == 0 || (m_options.count(name) == 0 && !IsKnownToNs3(name)))
    {
        std::vector<std::string> names;
        for (const auto& option : m_options)
        {
            names.push_back("--" + option.first);
        }
        throw std::invalid_argument(
            argument + ": unknown option; write --name=value, with one of " + JoinWords(names));
    }
    CheckSetting(name, value);
}

void
Program::CheckEnvironment() const
{
    for (const char* variable : {"NS_ATTRIBUTE_DEFAULT", "NS_GLOBAL_VALUE"})
    {
        for (const std::string& setting : ListSettings(variable))
        {
            const size_t equals = std::min(setting.find('='), setting.size());
            try
            {
                CheckSetting(setting.substr(0, equals),
                             setting.substr(std::min(equals + 1, setting.size())));
            }
            catch (const std::invalid_argument& error)
            {
                throw std::invalid_argument(variable +
                                            (" sets " + std::string(error.what()).substr(2)));
            }
        }
    }
}

void
Program::CheckSetting(const std::string& name, const std::string& value) const
{
    if (const auto superseded = m_superseded.find(name); superseded != m_superseded.end())
    {
        throw std::invalid_argument("--" + name + "=" + value +
                                    ": this program sets that attribute itself; use " +
                                    superseded->second);
    }
    if (name == "RngSeed")
    {
        CheckDecimal("--RngSeed", value, 1, Mrg32k3a::M2 - 1);
    }
    else if (name == "RngRun")
    {
        CheckDecimal("--RngRun", value, 0, UINT64_MAX);
    }
    else if (name == "SchedulerType")
    {
        CheckType(name,
                  value,
                  Scheduler::GetTypeId(),
                  "a scheduler, such as ns3::MapScheduler or ns3::RadixScheduler");
    }
    else if (name == "SimulatorImplementationType")
    {
        CheckType(name,
                  value,
                  SimulatorImpl::GetTypeId(),
                  "a simulator, such as ns3::DefaultSimulatorImpl");
    }
}

int
Program::Run(int argc, char** argv, const std::function<void()>& body)
{
    try
    {
        const ThrowOnBadInput errorsEndHere;
        std::for_each(argv + 1, argv + argc, [this](const char* argument) {
            CheckArgument(argument);
        });
        CheckEnvironment();
        m_commandLine.Parse(argc, argv);
        if (GetChoices("format", {"text", "json", "csv"}).size() != 1)
        {
            Refuse("format", "must be one of text, json, csv");
        }
        if (const auto directory = GetOutput())
        {
            PrepareOutputDirectory(*directory);
        }
        body();
        return 0;
    }
    catch (const std::exception& error)
    {
        std::cerr << "error: " << ToOneLine(error.what()) << std::endl;
        return 1;
    }
}

bool
Program::Has(const std::string& name) const
{
    return m_options.at(name).given;
}

const std::string&
Program::GetText(const std::string& name) const
{
    return m_options.at(name).text;
}

bool
Program::GetFlag(const std::string& name) const
{
    const std::string text = ToLower(GetText(name));
    if (!Contains<std::string>({"", "true", "1", "false", "0"}, text))
    {
        Refuse(name, "must be true or false");
    }
    return Has(name) && text != "false" && text != "0";
}

uint64_t
Program::GetCount(const std::string& name, uint64_t min, uint64_t max) const
{
    return static_cast<uint64_t>(ParseInteger("--" + name, GetText(name), min, max));
}

std::vector<uint64_t>
Program::GetCounts(const std::string& name, uint64_t min, uint64_t max) const
{
    std::vector<uint64_t> counts;
    for (const auto& piece : SplitAtCommas(GetText(name)))
    {
        const auto count = static_cast<uint64_t>(ParseInteger("--" + name, piece, min, max));
        if (!Contains(counts, count))
        {
            counts.push_back(count);
        }
    }
    return counts;
}

double
Program::GetReal(const std::string& name, double low, double high) const
{
    const double value = ParseDecimal(GetText(name)).value_or(low);
    if (value <= low || value >= high)
    {
        Refuse(name,
               "must be a number above " + FormatNumber(low) + " and below " + FormatNumber(high));
    }
    return value;
}

double
Program::GetSeconds(const std::string& name, bool zeroAllowed) const
{
    const double seconds = ParseSeconds("--" + name, GetText(name), zeroAllowed);
    if (seconds > GetLongestSeconds())
    {
        Refuse(name,
               "must be at most " + FormatNumber(GetLongestSeconds()) +
                   " s, where ns-3's clock ends");
    }
    return seconds;
}

std::vector<std::string>
Program::GetChoices(const std::string& name, const std::vector<std::string>& allowed) const
{
    std::vector<std::string> choices;
    for (const auto& choice : SplitAtCommas(ToLower(GetText(name))))
    {
        if (!Contains(allowed, choice))
        {
            Refuse(name, "must be among " + JoinWords(allowed));
        }
        if (!Contains(choices, choice))
        {
            choices.push_back(choice);
        }
    }
    return choices;
}

Generator
Program::GetGenerator(const std::string& name) const
{
    return ParseGenerator(GetText(name), "--" + name);
}

std::vector<std::string>
Program::GetSeededSpecs(const std::string& name, const Generator& generator) const
{
    if (generator.seed)
    {
        Refuse(name, "cannot go with a generator that has a seed");
    }
    std::vector<std::string> specs = SplitAtCommas(GetText(name));
    try
    {
        for (auto& spec : specs)
        {
            spec = generator.WithSeed(spec).GetSpec();
        }
    }
    catch (const std::invalid_argument& error)
    {
        Refuse(name, error.what());
    }
    return specs;
}

void
Program::Refuse(const std::string& name, const std::string& reason) const
{
    throw std::invalid_argument("--" + name + "=" + GetText(name) + ": " + reason);
}

std::optional<std::string>
Program::GetOutput() const
{
    return Has("output") ? std::optional(GetText("output")) : std::nullopt;
}

void
Program::Print(Report report) const
{
    for (const auto& warning : report.warnings)
    {
        std::cerr << "warning: " << ToOneLine(warning) << std::endl;
    }
    const std::string format = SplitAtCommas(ToLower(GetText("format"))).front();
    if (format == "json")
    {
        std::cout << report.json.Add("warnings", report.warnings).ToJson() << '\n';
    }
    else
    {
        std::cout << (format == "csv" ? report.csv.ToCsv() : report.text);
    }
    if (!std::cout.flush())
    {
        throw std::runtime_error(std::string("cannot write the report: ") + std::strerror(errno));
    }
}

double
GetLongestSeconds()
{
    return 9.2e18 / GetStepsPerSecond();
}

Json
DescribeRng(const std::string& generator, uint64_t runs)
{
    std::vector<uint64_t> numbers(runs);
    std::iota(numbers.begin(), numbers.end(), RngSeedManager::GetRun());
    return Json::Object(
        {{"seed", RngSeedManager::GetSeed()}, {"runs", numbers}, {"generator", generator}});
}

std::string
QuoteRng(const std::string& generator, uint64_t runs)
{
    const uint64_t first = RngSeedManager::GetRun();
    return "Random numbers: generator " + generator + ", RngSeed " +
           std::to_string(RngSeedManager::GetSeed()) + ", RngRun " + std::to_string(first) +
           (runs > 1 ? " to " + std::to_string(first + runs - 1) : "") +
           ", ns-" STOCHASTIC_NS3_VERSION ".";
}

} // namespace ns3::stochastic
