// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_PROGRAM_H
#define STOCHASTIC_PROGRAM_H

/**
 * @file
 * @ingroup stochastic-io
 * @internal Serves the module's own programs.
 */

#include "stochastic-figure.h"
#include "stochastic-table.h"

#include "ns3/command-line.h"
#include "ns3/stochastic-generator.h"

#include <functional>
#include <iterator>
#include <map>

namespace ns3::stochastic
{

/// A program's result, in each of the three formats.
struct Report
{
    std::string text;                  //!< for people
    Json json{Json::Object()};         //!< an object, to which the warnings are added
    Table csv;                         //!< the main table
    std::vector<std::string> warnings; //!< also written to stderr
};

/**
 * @ingroup stochastic-io
 * The frame of the module's programs: ns-3's command line with --format and --output, options that
 * are checked as they are read, and one line on stderr with exit status 1 for anything wrong.
 * @internal Serves the module's own programs.
 */
class Program
{
  public:
    /**
     * @param file the program's __FILE__
     * @param usage what --help says first
     */
    Program(const std::string& file, const std::string& usage);

    /// Adds an option. @p initial is its text unless the user gives one.
    void Add(const std::string& name, const std::string& help, const std::string& initial = "");

    /// Refuses a default for an @p attribute that the program sets itself, naming what to use.
    void Supersede(const std::string& attribute, const std::string& replacement);

    /// Supersede(), for those attributes of a @p type that have no replacement yet.
    void SupersedeType(const std::string& type, const std::string& replacement);

    /// The same, for all that a QueueSimulation sets.
    void SupersedeQueue();

    /// Selects RadixScheduler, unless the user chooses a scheduler. Call it before Run().
    static void PreferRadixScheduler();

    /// Reads the arguments and calls @p body. @return the exit status
    int Run(int argc, char** argv, const std::function<void()>& body);

    /// @return whether the user gave the option
    bool Has(const std::string& name) const;

    /// @return the option as it was typed
    const std::string& GetText(const std::string& name) const;

    /// @return the option as a switch: --name, or --name=true or false
    bool GetFlag(const std::string& name) const;

    /// @return the option as a whole number in the given range
    uint64_t GetCount(const std::string& name, uint64_t min, uint64_t max = UINT32_MAX) const;

    /// @return the option as a list of such numbers, without repeats
    std::vector<uint64_t> GetCounts(const std::string& name, uint64_t min, uint64_t max) const;

    /// @return the option as a number above @p low and below @p high
    double GetReal(const std::string& name, double low, double high) const;

    /// @return the option as a time that ns-3's clock can reach, in seconds
    double GetSeconds(const std::string& name, bool zeroAllowed = false) const;

    /// @return the option as a list from @p allowed, in lower case and without repeats
    std::vector<std::string> GetChoices(const std::string& name,
                                        const std::vector<std::string>& allowed) const;

    /// @return the option as a generator
    Generator GetGenerator(const std::string& name = "generator") const;

    /// @return the option as a list of textbook seeds, each made into a spec of @p generator
    std::vector<std::string> GetSeededSpecs(const std::string& name,
                                            const Generator& generator) const;

    /// Throws the error "--name=value: " followed by @p reason.
    [[noreturn]] void Refuse(const std::string& name, const std::string& reason) const;

    /// @return the directory for figures, or nothing if none are wanted
    std::optional<std::string> GetOutput() const;

    /// Writes the report to stdout in the chosen format, and its warnings to stderr.
    void Print(Report report) const;

  private:
    /// One option.
    struct Option
    {
        std::string text;  //!< its value
        bool given{false}; //!< whether that is the user's

        /// Takes the whole value, where CommandLine would stop a string at its first space.
        friend std::istream& operator>>(std::istream& input, Option& option)
        {
            option = {{std::istreambuf_iterator<char>(input), {}}, true};
            return input;
        }

        /// Shows the default in the help.
        friend std::ostream& operator<<(std::ostream& output, const Option& option)
        {
            return output << option.text;
        }
    };

    /// Refuses what CommandLine would ignore, abort on, or answer with its whole help text.
    void CheckArgument(const std::string& argument) const;

    /// Refuses the same in NS_ATTRIBUTE_DEFAULT and NS_GLOBAL_VALUE.
    void CheckEnvironment() const;

    /// Refuses a bad @p value for a global value or a default, in a message that starts with "--".
    void CheckSetting(const std::string& name, const std::string& value) const;

    CommandLine m_commandLine;                       //!< does the parsing
    std::map<std::string, Option> m_options;         //!< by name
    std::map<std::string, std::string> m_superseded; //!< see Supersede()
};

/// @return the greatest time that the module simulates, in seconds: just within ns-3's clock
double GetLongestSeconds();

/// @return seed, the @p runs runs from the present RngRun, and generator, for a JSON report
Json DescribeRng(const std::string& generator, uint64_t runs = 1);

/// @return the same as a sentence that a paper can quote
std::string QuoteRng(const std::string& generator, uint64_t runs = 1);

} // namespace ns3::stochastic

#endif // STOCHASTIC_PROGRAM_H
