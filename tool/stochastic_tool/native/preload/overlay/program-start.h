// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_OVERLAY_PROGRAM_START_H
#define STOCHASTIC_OVERLAY_PROGRAM_START_H

#include <string>
#include <vector>

namespace ns3::stochastic::overlay
{

/// What execve() is to be given, so that a program starts as by hand and under the overlay.
class ProgramStart
{
  public:
    /**
     * Expects a Bypass.
     *
     * @param directory the descriptor to which @p name is relative, or AT_FDCWD
     * @param name the program's
     * @param arguments and @p environment as for execve()
     */
    ProgramStart(int directory,
                 const std::string& name,
                 char* const* arguments,
                 char* const* environment);

    /// @return an errno if it cannot start, or else 0
    int GetError() const;

    /// @return the result of @p call, which takes what execve() takes
    template <typename Call>
    int Make(Call call)
    {
        return call(m_path.c_str(), Point(m_arguments).data(), Point(m_environment).data());
    }

  private:
    /// @return the array that execve() takes for these @p words
    static std::vector<char*> Point(std::vector<std::string>& words);

    /// Sets the path, and puts interpreters in front as the kernel would. @return an errno
    int FindProgram(int directory, const std::string& name, int depth);

    /// Hands ./ns3 and ./waf to execution/launch.py, which builds once for all runs.
    void DivertLauncher();

    std::string m_path;                     //!< of the file that the kernel is to load
    std::vector<std::string> m_arguments;   //!< the program's
    std::vector<std::string> m_environment; //!< as NAME=VALUE
    int m_error;                            //!< an errno
};

/// @return the first program of this @p name on PATH, or an empty name with errno set
std::string SearchPath(const std::string& name);

/// Puts back into this process's environment what its children need to come under the overlay.
void RestoreEnvironment();

} // namespace ns3::stochastic::overlay

#endif // STOCHASTIC_OVERLAY_PROGRAM_START_H
