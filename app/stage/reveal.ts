/** A ref that scrolls to something new in the settings, if it appeared in the section where the user is working. */
export function reveal(element: HTMLElement | null): void {
  const section = element?.closest("section");
  if (section?.contains(document.activeElement)) section.scrollIntoView({ block: "nearest" });
}
