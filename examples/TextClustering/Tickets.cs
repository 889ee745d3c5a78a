/// <summary>Made-up support tickets. Each is on one subject or on two, among words that say nothing of either.</summary>
internal static class Tickets
{
    public static readonly (string Name, string[] Words)[] Subjects =
    [
        ("billing", "invoice charged refund payment card receipt subscription price overcharged tax credit bank".Split(' ')),
        ("delivery", "parcel courier tracking late shipped address depot delivered customs driver doorstep postcode".Split(' ')),
        ("account", "password login locked reset email username verification code profile authenticator session signin".Split(' ')),
        ("hardware", "battery screen charger cracked overheating cable speaker button firmware hinge keyboard fan".Split(' ')),
    ];

    private static readonly string[] Filler =
        "hello please help again today yesterday still week problem thanks order urgent twice morning customer since".Split(' ');

    /// <summary>Every tenth ticket has two subjects. Reference numbers make the vocabulary large, as names do in real text.</summary>
    public static IEnumerable<Ticket> Generate(int count)
    {
        var random = new Random(1);
        for (int i = 0; i < count; i++)
        {
            int first = random.Next(Subjects.Length), second = i % 10 == 0 ? (first + 1) % Subjects.Length : first;
            string[] words =
            [
                .. random.GetItems(Subjects[first].Words, 4), .. random.GetItems(Subjects[second].Words, 4), .. random.GetItems(Filler, 8),
                $"ref{random.Next(count)}",
            ];
            random.Shuffle(words);
            yield return new() { Text = string.Join(' ', words), HasTwoSubjects = first != second };
        }
    }
}

internal sealed class Ticket
{
    public string Text { get; set; } = "";

    public bool HasTwoSubjects { get; set; }
}
