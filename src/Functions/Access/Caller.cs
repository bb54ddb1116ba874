using System.Security.Claims;
using Lineup.Functions.Jobs;

namespace Lineup.Functions.Access;

/// <summary>Each role may do all that the one before it may.</summary>
internal enum Role
{
    None,
    Reader,
    Planner,
    Admin,
}

/// <summary>Whoever sent a request, and what they may see and do.</summary>
/// <param name="User">Who signed in, or <see langword="null"/> for whoever has the function key.</param>
/// <param name="Role">Their highest role.</param>
/// <param name="Teams">Their teams, in small letters.</param>
internal sealed record Caller(Owner? User, Role Role, IReadOnlyList<string> Teams)
{
    /// <summary>A team is an app role too. Unlike groups, those have names, and programs and people get them alike.</summary>
    private const string TeamPrefix = "Team.";

    public static Caller KeyHolder { get; } = new(null, Role.Admin, []);

    /// <summary>How the audit names them.</summary>
    public string Actor => User?.Actor ?? "the function key";

    /// <summary>The caller that a valid token describes, or <see langword="null"/> if it names nobody.</summary>
    public static Caller? Of(ClaimsPrincipal token)
    {
        string[] roles = [.. token.FindAll("roles").Select(role => role.Value)];
        IEnumerable<string> teams =
            from role in roles
            where role.StartsWith(TeamPrefix, StringComparison.OrdinalIgnoreCase)
            select role[TeamPrefix.Length..].ToLowerInvariant();
        return (token.FindFirstValue("oid") ?? token.FindFirstValue("sub")) is { Length: > 0 } id
            ? new Caller(
                new Owner(id, token.FindFirstValue("preferred_username") ?? token.FindFirstValue("name")),
                Enum.GetValues<Role>().LastOrDefault(role => roles.Contains($"{role}", StringComparer.OrdinalIgnoreCase)),
                [.. teams.Distinct().Order()])
            : null;
    }

    /// <summary>What has neither owner nor team, as all that was stored before sign-in, is for admins alone.</summary>
    public bool Sees(string? owner, string? team) =>
        Role == Role.Admin || (owner is not null && owner == User?.Id) || (team is not null && Teams.Contains(team));

    public bool Sees(Job job) => Sees(job.Owner?.Id, job.Team);

    /// <summary>Whether they may cancel and delete it. A team's uploads and schedules have no owner, and belong to its planners.</summary>
    public bool Controls(Job job) =>
        Role == Role.Admin || (Role == Role.Planner && Sees(job) && (job.Owner is null || job.Owner.Id == User?.Id));

    /// <summary>A new job as theirs: for the team that it names, or else for their only one.</summary>
    /// <exception cref="InvalidInputException">They are not of that team.</exception>
    public Job Own(Job job)
    {
        string refusal = $"You are not of this team. Yours are: {string.Join(", ", Teams.DefaultIfEmpty("none"))}.";
        return job.Team is null || Sees(null, job.Team)
            ? job with { Owner = User, Team = job.Team ?? (Teams is [var only] ? only : null) }
            : throw new InvalidInputException([new InputFault("options", null, "team", refusal)]);
    }
}
