import { useState } from "react";
import type { TokenInfo } from "../../core/api/responses";
import { send, useApi } from "../client/api";
import { Panel } from "../shell/TopBar";
import { CopyField } from "../ui/Copy";
import { Field, Form } from "../ui/Form";
import { Row, Rows } from "../ui/parts";
import { Time } from "../ui/Time";
import { attempt } from "../ui/Toasts";

export function Tokens() {
  const { data: tokens = [] } = useApi<TokenInfo[]>("/tokens");
  const [made, setMade] = useState<{ id: string; token: string }>();
  return (
    <Panel title="API tokens">
      <p className="muted">
        A script that sends <code>Authorization: Bearer TOKEN</code> acts as you. A token is shown only once.
      </p>
      <Form inline submit="Create token" onSubmit={async (values) => setMade(await send("POST", "/tokens", values))}>
        <Field label="What it is for" name="name" autoComplete="off" />
      </Form>
      <Rows label="Tokens">
        {tokens.map(({ id, name, createdAt }) => (
          <Row
            key={id}
            main={name}
            detail={made?.id === id ? <CopyField label="New token" text={made.token} /> : <Time at={createdAt} />}
          >
            <button className="quiet danger" onClick={() => attempt(send("DELETE", `/tokens/${id}`))}>
              Revoke
            </button>
          </Row>
        ))}
      </Rows>
    </Panel>
  );
}
