// SPDX-License-Identifier: GPL-2.0-only

#include "parser-properties.h"

#include "../examples/page-replacement/memory-trace.h"
#include "../model/variable/law/inversion.h"
#include "../model/variable/law/measurement-file.h"

#include "ns3/stochastic-generator.h"
#include "ns3/stochastic-input-error.h"
#include "ns3/stochastic-number-file.h"
#include "ns3/stochastic-number-text.h"

#include <algorithm>
#include <cmath>
#include <sstream>

namespace ns3::stochastic::test
{
namespace
{

void
Require(bool condition, const char* what)
{
    if (!condition)
    {
        throw std::logic_error(what);
    }
}

void
CheckSpec(const std::string& input)
{
    const Generator generator = ParseGenerator(input);
    const auto engine = generator.MakeEngine({});
    std::unique_ptr<Engine> twin;
    try
    {
        twin = ParseGenerator(generator.GetSpec()).MakeEngine({});
    }
    catch (const std::invalid_argument&)
    {
        Require(false, "the normal form is refused");
    }
    for (int i = 0; i < 8; ++i)
    {
        const double u = engine->Next();
        Require(u >= 0 && u < 1 && u == twin->Next(),
                "a value is outside [0, 1), or the normal form differs");
    }
}

void
CheckTime(const std::string& input)
{
    const double seconds = ParseSeconds("time", input);
    Require(std::isfinite(seconds) && seconds > 0, "not a positive time");
    Require(ParseSeconds("time", FormatNumber(seconds, 17) + "s") == seconds,
            "it does not read back");
}

/// No line of a plain file goes missing: each with a digit and no # is a record or a heading.
void
RequireNoLineLost(const std::string& input, size_t accounted)
{
    std::istringstream stream(input);
    LineReader reader(stream, "input");
    size_t lines = 0;
    while (reader.Next())
    {
        lines += reader.GetLine().find_first_of("0123456789") != std::string::npos &&
                         reader.GetLine().find('#') == std::string::npos
                     ? 1
                     : 0;
    }
    Require(accounted >= lines, "a line was skipped in silence");
}

void
CheckNumbers(const std::string& input)
{
    std::istringstream stream(input);
    LineReader reader(stream, "input");
    const NumberFile file = ReadNumberFile(reader, SIZE_MAX);
    Require(!file.values.empty() && std::all_of(file.values.begin(),
                                                file.values.end(),
                                                [](double u) { return u >= 0 && u <= 1; }),
            "a value is outside [0, 1]");
    RequireNoLineLost(input, file.values.size() + file.warnings.size());
}

void
CheckLaw(const std::string& input)
{
    if (ToLower(input).find("file") != std::string::npos)
    {
        throw std::invalid_argument("no file is opened for a random text");
    }
    const auto law = GetInversion(input, -HUGE_VAL, HUGE_VAL);
    double last = -HUGE_VAL;
    for (const double u : {0x1p-54, 0.01, 0.5, 0.99, BELOW_ONE})
    {
        const double value = law->Invert(u);
        Require(std::isfinite(value), "a value is not finite");
        Require(value >= last - 1e-14 * std::abs(last), "the values decrease");
        last = value;
    }
}

void
CheckMeasurements(const std::string& input)
{
    // The first line names the column.
    std::istringstream stream(input);
    MeasurementSource source;
    std::getline(stream, source.column);
    LineReader reader(stream, "input");
    const auto values = ReadMeasurements(reader, source).values;
    Require(
        !values.empty() && values.size() < reader.GetLineNumber() &&
            std::all_of(values.begin(), values.end(), [](double x) { return std::isfinite(x); }),
        "no values, more than lines, or one that is not finite");
}

void
CheckTrace(const std::string& input)
{
    std::istringstream stream(input);
    LineReader reader(stream, "input");
    size_t accesses = 0;
    const auto notes =
        paging::ReadTrace(reader, [&](const paging::Accesses& block) { accesses += block.size(); });
    Require(accesses > 0, "an empty trace");
    RequireNoLineLost(input, accesses + notes.size());
}

} // namespace

std::vector<ParserProperty>
ListParserProperties()
{
    using namespace std::string_literals;
    return {
        {"spec",
         CheckSpec,
         {"lcg:m=2^31-1,a=0x41a7,c=0,seed=1e3",
          "lcg:m=2**128,a=5,c=1",
          "philox:seed=7",
          "mrg32k3a:seed=9",
          "randu"}},
        {"time", CheckTime, {"41ms", "2^18s", "1.5e-3 min"}},
        {"numbers",
         CheckNumbers,
         {"value\r\n0.25\r\n\"1e-3\"\r\n",
          "# note\n0,5;\n\n1",
          "\xff\xfe"
          "0\0.\0"
          "5\0\n\0"s}},
        {"law",
         CheckLaw,
         {"gamma:shape=2.5,scale=1e-3",
          "beta:alpha=0.5,beta=7",
          "binomial:n=20,p=0.3",
          "triangular:min=-1,mode=0,max=2",
          "lognormal:mu=1,sigma=2",
          "poisson:mean=40"}},
        {"measurements",
         CheckMeasurements,
         {"\ndelay\r\n1,5\r\n-2e3\r\n", "b\n# note\na;b\n1;\"2,5\"\n2;7\n3;", "2\n1 2.5\n2 7\n"}},
        {"trace",
         CheckTrace,
         {"address,mode\n0x0041f7a0,R\nffffffffffffffff\tw\r",
          "\xef\xbb\xbf"
          "1000 R\n"}}};
}

} // namespace ns3::stochastic::test
