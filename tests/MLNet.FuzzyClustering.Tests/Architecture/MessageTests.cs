using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Messages;
using Mono.Cecil;

namespace MLNet.FuzzyClustering.Tests.Architecture;

/// <summary>Mistakes in writing a message that the compiler accepts, found in the compiled library.</summary>
[Trait("Category", "Quick")]
public sealed class MessageTests
{
    [Fact]
    public void NoMessageWithMentionsIsFormattedIntoAPlainString()
    {
        var formatted = LibraryAssembly.Calls.Where(call => call.Target.DeclaringType.Name == nameof(DefaultInterpolatedStringHandler))
            .Where(call => call.Target is GenericInstanceMethod).ToList();

        Assert.NotEmpty(formatted);
        Assert.DoesNotContain(formatted, call => ((GenericInstanceMethod)call.Target).GenericArguments[0].Name == nameof(MessageText));
    }

    /// <summary>The other folders also throw for a broken invariant, which is no error of the user's.</summary>
    [Fact]
    public void TheErrorsOfTrainingAndEvaluationAreMadeWithACode()
    {
        string[] folders =
            ["Data/Reading", "Fitting", "Pipeline/Options", "Pipeline/Training", "Algorithms", "Evaluation", "Selection", "Tables"];
        var callers = LibraryAssembly.Calls
            .Where(call => call.Target.Name == ".ctor")
            .Where(call => call.Target.DeclaringType.Name is nameof(InvalidOperationException) or nameof(ArgumentException))
            .Select(call => (Folder: LibraryAssembly.FolderOf(call.Caller.DeclaringType) ?? "", call.Caller.FullName)).ToList();

        Assert.Contains(callers, caller => caller.Folder == "Messages");
        Assert.DoesNotContain(callers, caller => folders.Any(folder => caller.Folder.StartsWith(folder, StringComparison.Ordinal)));
    }
}
