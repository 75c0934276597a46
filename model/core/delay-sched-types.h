// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_TYPES_H
#define DELAY_SCHED_TYPES_H

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <iosfwd>
#include <optional>
#include <stdexcept>
#include <string>

namespace ns3::delaysched
{

/**
 * \defgroup delay-sched Delay-aware scheduling
 *
 * Computes TDMA schedules that use long propagation delays, runs them in ns-3, and compares them
 * with baselines.
 * @{
 */

/// Base of all that the library throws. what() names the cause and the place.
class Error : public std::runtime_error
{
  public:
    using std::runtime_error::runtime_error;
};

/// The input is wrong. The command line exits with status 2.
class InputError : public Error
{
  public:
    using Error::Error;
};

/// The input is valid but past a stated limit. The command line exits with status 3.
class LimitError : public Error
{
  public:
    using Error::Error;
};

/// A simulation was told to stop, and has no result. The command line exits with status 130.
class InterruptedError : public Error
{
  public:
    using Error::Error;
};

/// An exact fraction in lowest terms. A result beyond 64 bits throws LimitError.
class Rational
{
  public:
    /**
     * The fraction numerator / denominator.
     * \param numerator of either sign
     * \param denominator of either sign
     * \throws InputError if the denominator is zero
     */
    Rational(int64_t numerator = 0, int64_t denominator = 1);

    /**
     * Reads a number exactly.
     * \param text such as "3", "-3/2", "0.25" or "1e-3"
     * \return its value
     * \throws InputError if it is no number, and LimitError if it is too long
     */
    static Rational Parse(const std::string& text);

    /// \return the numerator, which carries the sign
    int64_t Numerator() const;
    /// \return the denominator, which is positive
    int64_t Denominator() const;
    /// \return the value as a floating-point number
    double ToDouble() const;
    /// \return "3/2", or "2" for a whole number
    std::string ToString() const;

  private:
    int64_t m_numerator;
    int64_t m_denominator;
};

/// \name Exact arithmetic and comparison
///@{
/**
 * \param a the left operand
 * \param b the right operand
 * \return the sum
 */
Rational operator+(const Rational& a, const Rational& b);

/**
 * \param a the left operand
 * \param b the right operand
 * \return the difference
 */
Rational operator-(const Rational& a, const Rational& b);

/**
 * \param a the left operand
 * \param b the right operand
 * \return the product
 */
Rational operator*(const Rational& a, const Rational& b);

/**
 * \param a the left operand
 * \param b the right operand
 * \return the quotient
 */
Rational operator/(const Rational& a, const Rational& b);

/**
 * \param a the left operand
 * \param b the right operand
 * \return whether they are equal
 */
bool operator==(const Rational& a, const Rational& b);

/**
 * \param a the left operand
 * \param b the right operand
 * \return whether they differ
 */
bool operator!=(const Rational& a, const Rational& b);

/**
 * \param a the left operand
 * \param b the right operand
 * \return whether a is less than b
 */
bool operator<(const Rational& a, const Rational& b);

/**
 * \param a the left operand
 * \param b the right operand
 * \return whether a is greater than b
 */
bool operator>(const Rational& a, const Rational& b);

/**
 * \param a the left operand
 * \param b the right operand
 * \return whether a is at most b
 */
bool operator<=(const Rational& a, const Rational& b);

/**
 * \param a the left operand
 * \param b the right operand
 * \return whether a is at least b
 */
bool operator>=(const Rational& a, const Rational& b);

/**
 * \param out the stream
 * \param value written as by ToString
 * \return the stream
 */
std::ostream& operator<<(std::ostream& out, const Rational& value);
///@}

/// A span of time. Whole picoseconds keep floating point out of every collision decision.
using Duration = std::chrono::duration<int64_t, std::pico>;

/**
 * Reads an ns-3 time.
 * \param text such as "423ms" or "1.5s"; a bare number is seconds
 * \return the time
 * \throws Error if it is no time, negative or too long
 */
Duration ParseDuration(const std::string& text);

/**
 * \param time any span of time
 * \return the exact time in its most readable unit, in a form that ParseDuration reads
 */
std::string FormatDuration(Duration time);

/**
 * \param seconds a time in seconds
 * \return the nearest Duration
 * \throws Error unless 0 <= seconds <= 10,000
 */
Duration FromSeconds(double seconds);

/**
 * \param time any span of time
 * \return the time in seconds
 */
double ToSeconds(Duration time);

/// When a computation stops. The solver then returns its best; enumerations throw LimitError.
struct Limits
{
    /// Wall-clock seconds. A result that this cuts short need not repeat.
    std::optional<double> seconds;
    /// The solver's budget in millions of steps. With a seed, it fixes the schedule.
    std::optional<int64_t> work = 3000;
    size_t megabytes = 1024;                          ///< for the exact engine's states
    unsigned threads = 2;                             ///< never changes a result
    const std::atomic<bool>* stop = nullptr;          ///< stops the work once it is true
    std::function<void(const std::string&)> progress; ///< gets a line a few times a second
};

/** @} */

} // namespace ns3::delaysched

#endif // DELAY_SCHED_TYPES_H
