const escapeRegExp = (text: string) => text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");

/** Matches "@" and one of the names as a whole word. The longest wins, so "@Ann Lee" is not also "@Ann". */
export function mentionPattern(names: string[]): RegExp {
  const choices = names.toSorted((a, b) => b.length - a.length).map(escapeRegExp);
  return new RegExp(`(?<![\\p{L}\\p{N}])@(${choices.join("|") || "(?!)"})(?![\\p{L}\\p{N}])`, "giu");
}

export function mentioned<Named extends { name: string }>(text: string, people: Named[]): Named[] {
  const pattern = mentionPattern(people.map(({ name }) => name));
  const names = new Set(Array.from(text.matchAll(pattern), (match) => match[1].toLowerCase()));
  return people.filter(({ name }) => names.has(name.toLowerCase()));
}
