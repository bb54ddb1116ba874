namespace Lineup;

/// <summary>The input cannot be solved as it stands. <see cref="Faults"/> lists all that is wrong with it.</summary>
public sealed class InvalidInputException : Exception
{
    internal InvalidInputException(IReadOnlyList<InputFault> faults)
        : base(string.Join(Environment.NewLine, faults)) => Faults = [.. faults];

    internal InvalidInputException(string message)
        : this([new InputFault(null, null, null, message)])
    {
    }

    /// <summary>The faults, in the order found.</summary>
    public IReadOnlyList<InputFault> Faults { get; }

    /// <summary>Whether the input was refused for its size alone.</summary>
    internal bool IsTooLarge { get; init; }
}
