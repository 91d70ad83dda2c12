import type { Metadata } from "next";
import { headers } from "next/headers";
import type { ReactNode } from "react";
import { THEME_SCRIPT } from "./client/theme";
import "./globals.css";
import { Prompts } from "./ui/Prompts";
import { Toasts } from "./ui/Toasts";

export const metadata: Metadata = {
  description: "Review high-order meshes and solutions together, drawn exactly.",
  robots: { index: false },
};

export default async function RootLayout({ children }: { children: ReactNode }) {
  const nonce = (await headers()).get("x-nonce") ?? undefined;
  return (
    // The script sets data-theme before React sees the page.
    <html lang="en" suppressHydrationWarning>
      <head>
        <script nonce={nonce} suppressHydrationWarning dangerouslySetInnerHTML={{ __html: THEME_SCRIPT }} />
      </head>
      <body>
        {children}
        <Prompts />
        <Toasts />
      </body>
    </html>
  );
}
