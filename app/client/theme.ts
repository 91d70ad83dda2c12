export const THEMES = ["system", "light", "dark"] as const;
export type Theme = (typeof THEMES)[number];

const KEY = "curvis.theme";

/** Runs before the first paint, and again whenever the choice or the system's theme changes. */
export const THEME_SCRIPT = `{
  const system = matchMedia("(prefers-color-scheme: dark)");
  const apply = () => {
    const chosen = localStorage.getItem("${KEY}");
    document.documentElement.dataset.theme = chosen === "dark" || (chosen !== "light" && system.matches) ? "dark" : "light";
  };
  apply();
  system.addEventListener("change", apply);
  addEventListener("storage", apply);
}`;

export const chosenTheme = (): Theme => THEMES.find((theme) => theme === localStorage.getItem(KEY)) ?? "system";

export function chooseTheme(theme: Theme): void {
  localStorage.setItem(KEY, theme);
  // The browser tells only the other tabs.
  dispatchEvent(new Event("storage"));
}
