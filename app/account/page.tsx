"use client";
import Link from "next/link";
import { NameField, NewPasswordField } from "../auth/Gate";
import { send } from "../client/api";
import { useSelf } from "../client/session";
import { SignedIn } from "../shell/SignedIn";
import { Page, Panel, TopBar } from "../shell/TopBar";
import { Field, Form } from "../ui/Form";
import { toast } from "../ui/Toasts";
import { Invitations } from "./Invitations";
import { Tokens } from "./Tokens";

function Account() {
  const self = useSelf();
  return (
    <Page title="Account">
      <Panel title="Profile">
        <p className="muted">
          {self.email ??
            "You are a guest, known only to this browser. Sign in to an account to keep your comments and projects."}
        </p>
        <Form
          inline
          submit="Save"
          onSubmit={(values) => send("PATCH", "/account", values).then(() => toast("Name saved"))}
        >
          <NameField key={self.name} value={self.name} />
        </Form>
      </Panel>
      {self.hasPassword && (
        <Panel title="Password">
          <Form
            inline
            submit="Change password"
            onSubmit={(values) =>
              send("POST", "/account/password", values).then(() =>
                toast("Password changed. Other browsers are signed out."),
              )
            }
          >
            <Field label="Current password" name="current" type="password" autoComplete="current-password" />
            <NewPasswordField label="New password" />
          </Form>
        </Panel>
      )}
      {self.admin && <Invitations />}
      {!self.guest && <Tokens />}
    </Page>
  );
}

export default function AccountPage() {
  return (
    <SignedIn>
      <TopBar
        trail={
          <>
            <Link href="/">Projects</Link>
            <span>Account</span>
          </>
        }
      />
      <Account />
    </SignedIn>
  );
}
