// SPDX-License-Identifier: GPL-2.0-only

// InverseRandomVariable as an ns-3 object, and the files that it reads. Its quantiles and moments
// are held against SciPy's in programs/test_inverse.py.

#include "../model/variable/law/find-least.h"
#include "../model/variable/law/inversion.h"
#include "../model/variable/law/measurement-file.h"
#include "checked-suite.h"

#include "ns3/command-line.h"
#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/inverse-random-variable.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/string.h"

#include <algorithm>

namespace ns3::stochastic::test
{
namespace
{

using Values = std::vector<double>;

Ptr<InverseRandomVariable>
MakeInverse(const std::string& rest, int64_t stream = 0)
{
    return DynamicCast<InverseRandomVariable>(
        MakeVariable("InverseRandomVariable[Distribution=" + rest + "]", stream));
}

void
OneUniformForEachValue(Check& check)
{
    RngSeedManager::SetRun(3);
    for (const std::string settings : {"Generator=lcg128",
                                       "Generator=lcg128|Antithetic=true",
                                       "Generator=mrg32k3a",
                                       "Generator=mt19937|Antithetic=true"})
    {
        const auto uniform = MakeVariable("PluggableUniformRandomVariable[" + settings + "]", 7);
        const auto variable = MakeInverse("exponential:mean=2|" + settings, 7);
        for (const double u : Draw(uniform, 2000))
        {
            check.Near(-std::expm1(-variable->GetValue() / 2), u, 1e-9, settings);
        }
        variable->SetAttribute("Distribution", StringValue("pareto:shape=2"));
        variable->SetAttribute("Min", DoubleValue(10));
        for (const double u : Draw(uniform, 2000))
        {
            check.Near(1 - std::pow(10 / variable->GetValue(), 2), u, 1e-9, "it stays in step");
        }
        variable->SetStream(7);
        uniform->SetStream(7);
        check.Near(1 - std::pow(10 / variable->GetValue(), 2), uniform->GetValue(), 1e-9, "anew");
    }
}

void
ManyAtOnce(Check& check)
{
    for (const std::string law : {"gamma:shape=0.3",
                                  "normal|Min=6",
                                  "normal|Antithetic=true",
                                  "poisson:mean=7|Max=9",
                                  "geometric:p=1e-5",
                                  "beta:alpha=0.5,beta=7|Generator=pcg64"})
    {
        // Each fills a table of its own, so a value cannot depend on what was drawn before.
        Values values(20001);
        MakeInverse(law)->GetValues(values.data(), values.size());
        const auto other = MakeInverse(law, 1);
        Draw(other, 100);
        check.True(values == Draw(MakeInverse(law), values.size()), law);
    }
}

void
Ties(Check& check)
{
    const std::string script = "|Generator=" + Script({0, 0.25, 0.2500001, 0.75, 0.76, BELOW_ONE});
    check.True(Draw(MakeInverse("binomial:n=2,p=0.5" + script), 6) == Values{0, 0, 1, 1, 2, 2},
               "the least k with F(k) >= u");
    check.True(Draw(MakeInverse("poisson:mean=3|Min=1.5|Max=2" + script), 6) == Values(6, 2),
               "one value");
    check.Equal(MakeInverse("binomial:n=9,p=1")->GetInteger(), 9, "a sure thing");
}

void
Searches(Check& check)
{
    for (const uint64_t answer : {uint64_t{0}, uint64_t{1}, uint64_t{1} << 40U, UINT64_MAX})
    {
        for (const uint64_t guess : {uint64_t{0}, answer, UINT64_MAX})
        {
            int steps = 0;
            const auto holds = [&](uint64_t k) { return ++steps > 0 && k >= answer; };
            check.Equal(FindLeast(0, UINT64_MAX, guess, holds), answer, "the least");
            check.True(steps <= (guess == answer ? 2 : 130), "in few steps");
        }
    }
}

void
SharedTables(Check& check)
{
    const auto table = GetInversion("gamma:shape=2.5,scale=1", -HUGE_VAL, HUGE_VAL);
    std::vector<Ptr<InverseRandomVariable>> variables;
    for (int i = 0; i < 1000; ++i)
    {
        variables.push_back(
            MakeInverse(i % 2 == 0 ? "Gamma:shape=25e-1" : "gamma:shape=2.5|Min=0"));
    }
    check.Equal(table.use_count(), 1001, "one table, however the law is spelt");
    variables.clear();
    check.Equal(table.use_count(), 1, "and nobody else keeps it");
    check.True(GetInversion("gamma:shape=2.5", 0, 9) != table, "another for another interval");
}

void
BadInput(Check& check)
{
    const std::string path = "ns3::InverseRandomVariable::Distribution";
    const auto variable = MakeInverse("normal");
    for (const auto& bad : std::vector<std::pair<std::string, std::string>>{
             {"gama:shape=2", "=gama:shape=2: unknown law; the names are beta, binomial"},
             {"gamma:shap=2", "unknown key 'shap'; gamma takes key=value for shape, scale"},
             {"gamma:2", "unknown key '2'"},
             {"gamma:scale=2", "gamma needs a value for shape"},
             {"gamma:shape=0", "shape=0: must be a number above 0"},
             {"gamma:shape=1,shape=2", "only once"},
             {"normal:sd=nan", "sd=nan: must be"},
             {"exponential:mean=2ms", "mean=2ms: must be"},
             {"binomial:n=2.5,p=0.5", "n=2.5: must be a whole number"},
             {"binomial:n=2,p=1.5", "p=1.5: must be a number from 0 to 1"},
             {"binomial", "needs a value for n, p"},
             {"geometric:p=0", "p=0: must be"},
             {"triangular:min=0,mode=3,max=2", "mode from min to max"},
             {"triangular:min=0,max=2", "needs a value for mode"},
             {"empirical", "needs a value for file"},
             {"empirical:file=No/Such.csv", "No/Such.csv: cannot open it"}})
    {
        const StringValue spec(bad.first);
        check.Refuses([&] { MakeInverse(bad.first); }, bad.second);
        check.Refuses(
            [&] {
                CommandLine().Parse({"", "--" + path + "=" + bad.first});
            },
            bad.second);
        check.True(!variable->SetAttributeFailSafe("Distribution", spec), bad.first);
        check.True(!Config::SetDefaultFailSafe(path, spec), bad.first + " as a default");
    }
    check.Equal(variable->GetDistribution(), "normal", "nothing has changed");
    check.Refuses([] { MakeInverse("normal|Min=nan"); }, "Min=nan: must be a number");
}

void
EmptyIntervals(Check& check)
{
    for (const auto& bad : std::vector<std::pair<std::string, std::string>>{
             {"normal|Min=2|Max=1", "Min=2, Max=1: Min is above Max"},
             {"normal|Min=1|Max=1", "the interval is empty"},
             {"normal|Min=inf", "the interval is empty"},
             {"normal|Min=40", "as good as empty"},
             {"normal|Min=1|Max=1.00000000001", "too narrow"},
             {"gamma:shape=2|Max=-1", "has values from 0 to inf"},
             {"poisson:mean=2|Min=1.2|Max=1.8", "the interval is empty"},
             {"binomial:n=5,p=0|Min=1", "as good as empty"}})
    {
        check.Refuses([&] { MakeInverse(bad.first)->GetValue(); }, bad.second);
    }
    const auto variable = MakeInverse("normal|Min=-2|Max=-1");
    check.True(!variable->SetAttributeFailSafe("Min", DoubleValue(5)), "Min above Max");
    check.True(!variable->SetAttributeFailSafe("Distribution", StringValue("exponential")),
               "a law without values there");
    check.Near(variable->GetValue(), -1.5, 0.5, "nothing has changed");
    variable->SetAttribute("Min", DoubleValue(5));
    variable->SetAttribute("Max", DoubleValue(6));
    check.Near(variable->GetValue(), 5.5, 0.5, "the order of SetAttribute is free");
    const auto station = ObjectFactory("ns3::Mm1QueueApplication").Create();
    check.True(
        !station->SetAttributeFailSafe("Service",
                                       StringValue("ns3::InverseRandomVariable[Min=2|Max=1]")),
        "in a station's string");
}

Measurements
Read(const std::string& text, const std::string& column, const std::string& decimal = "")
{
    std::istringstream stream(text);
    LineReader reader(stream, "file");
    return ReadMeasurements(reader, {"", column, decimal});
}

void
GoodFiles(Check& check)
{
    for (const auto& [text, column, decimal] : std::vector<std::array<std::string, 3>>{
             {"1.5\n-2\n1250", "", ""},
             {"\xef\xbb\xbf"
              "Delay (ms)\r\n\"1.5\"\r\n\r\n\xe2\x88\x92"
              "2\r\n1.25E+03\r\n",
              "",
              ""},
             {"# in 2 runs\n1,5\n-2\n1250", "", ""},
             {"delay;;\n1,5;;\n-2,0;;\n1250,0;;\n;;", "", ""},
             {"1,5\n-2,0\n1.250,0", "", "comma"},
             {"1.5\n-2\n\"1,250\"", "", "point"},
             {"Run 3, by delay\n\nnode,Delay,loss\n0,1.5,\n1,-2,7\n2,1250,7\n3,,7", "delay", ""},
             {"The delay of 3 nodes\nand more\nnode;delay\na;1,5\nb;-2\nc;1250", "delay", ""},
             {"# time delay\n0  1.5\n1 -2\n2 1250", "delay", ""},
             {"time\tMean delay\n0\t1.5\n1\t-2\n2\t1250", "mean delay", ""},
             {"Mean delay\n1,5\n-2\n1250", "Mean delay", ""},
             {"node,delay\n0,\"1,5\"\n1,-2\n2,1250", "2", ""},
             {"size\n1.5\n-2\n\"1,250.0\"", "", ""},
             {"a;b\nx\ty;1,5\nz;-2\nz;1.250,0", "2", ""},
             {"0 1.5\n1 -2\n2 1250", "2", ""}})
    {
        check.True(Read(text, column, decimal).values == Values{1.5, -2, 1250}, text);
    }
    check.Equal(Read("delay\n1", "delay").warning, "", "a heading that is named");
    check.Equal(Read("# delay\n1", "").warning, "", "a heading in a comment");
    check.True(Read("timeout\n1", "").warning.find("timeout") != std::string::npos, "a lone word");
    check.True(!Read("1,timeout\n2,5", "2").warning.empty(), "a word in a table's first row");
    check.True(Read("#,0\n0,4\n1,6", "2").values == Values{4, 6}, "a number as heading");
    check.True(Read("a,4\nb,6\n7,8", "2").values == Values{4, 6, 8}, "rows with names");
    check.True(Read("t,d\n,4\n1,6", "2").values == Values{4, 6}, "a gap in another column");
    check.True(!Read("about 2\n1", "").warning.empty(), "a damaged first value");
    check.True(!Read("delay\ntimeout\n1", "").warning.empty(), "a word that may be a lost value");
}

void
BadFiles(Check& check)
{
    for (const auto& bad : std::vector<std::array<std::string, 3>>{
             {",0\n0,4\n1,6", "2", "line 1 looks like a row of headings"},
             {"Delays\nload;10;20\n1;4;5\n2;6;7", "3", "line 2 looks like a row of headings"},
             {"", "", "it is empty"},
             {"delay\n", "", "holds no numbers"},
             {"1\n2x\n3", "", "line 2, \"2x\": this is not a number"},
             {"12 ms\n13\n", "", "line 1"},
             {"<5\n13\n", "", "line 1"},
             {"delay\nNaN\n3", "", "line 2"},
             {"1\n#DIV/0!\n3", "", "line 2"},
             {"1.5\n2,5", "", "line 2, \"2,5\": the file mixes"},
             {"1,10\n2,12", "", "one number or two columns"},
             {"size\n900\n1,250", "", "line 3, \"1,250\": the mark may set off"},
             {"node,delay\n1,10\n2,12", "", "column=NAME"},
             {"node,delay\na,10\nb,12", "", "column=NAME"},
             {"1 10\n2 12", "", "column="},
             {"node,delay\n1,10",
              "dealy",
              "no column is called dealy; the headings are node, delay"},
             {"x,x\n1,10", "x", "several columns have this name"},
             {"node,delay\n1,10\n2,\n3,12", "delay", "line 3 has nothing in column delay"},
             {"node,delay\n1,10,5", "delay", "line 2, \"1,10,5\": this row has 3 cells"},
             {"a b c\n1 2 3\n1 3", "b", "line 3"},
             {"node,delay\n1,10\n2,12\nGesamt,22",
              "delay",
              "line 4, \"Gesamt,22\": this looks like"},
             {"node,delay\na,10\nb,12\nTotal,22", "delay", "line 4"},
             {"1,10\n2,12", "3", "column 3 holds no numbers"},
             {"a,b,c\nx,,5\ny,2,5", "2", "line 2 has nothing in column 2"},
             {"1,250.5\n2,310.5", "", "one number or two columns"},
             {"a,b\n\"x\ny\",2", "b", "a quote is not closed"},
             {"1,10", "0", "numbered from 1"}})
    {
        check.Refuses([&] { Read(bad[0], bad[1]); }, bad[2]);
    }
}

const Suite SUITE("stochastic-inverse",
                  {{"one uniform for each value", OneUniformForEachValue},
                   {"many at once", ManyAtOnce},
                   {"ties", Ties},
                   {"searches", Searches},
                   {"shared tables", SharedTables},
                   {"bad input", BadInput},
                   {"empty intervals", EmptyIntervals},
                   {"good files", GoodFiles},
                   {"bad files", BadFiles}});

} // namespace
} // namespace ns3::stochastic::test
