import type { Metadata } from "next";
import type { ReactNode } from "react";
import { THEME_SCRIPT } from "./client/theme";
import "./globals.css";
import { Prompts } from "./ui/Prompts";
import { Toasts } from "./ui/Toasts";

export const metadata: Metadata = {
  description: "Review high-order meshes and solutions together, drawn exactly.",
  robots: { index: false },
};

export default function RootLayout({ children }: { children: ReactNode }) {
  return (
    // The script sets data-theme before React sees the page.
    <html lang="en" suppressHydrationWarning>
      <head>
        <script dangerouslySetInnerHTML={{ __html: THEME_SCRIPT }} />
      </head>
      <body>
        {children}
        <Prompts />
        <Toasts />
      </body>
    </html>
  );
}
