import {
  CO_E_RELEASED,
  E_ABORT,
  E_ACCESSDENIED,
  E_FAIL,
  E_INVALIDARG,
  E_NOTIMPL,
  E_OUTOFMEMORY,
  E_UNEXPECTED,
  STG_E_ACCESSDENIED,
  STG_E_DISKISWRITEPROTECTED,
  STG_E_DOCFILECORRUPT,
  STG_E_DOCFILETOOLARGE,
  STG_E_FILEALREADYEXISTS,
  STG_E_FILENOTFOUND,
  STG_E_INVALIDHEADER,
  STG_E_INVALIDNAME,
  STG_E_MEDIUMFULL,
  STG_E_PATHNOTFOUND,
  STG_E_READFAULT,
  STG_E_SHAREVIOLATION,
  STG_E_TOOMANYOPENFILES,
  STG_E_WRITEFAULT,
} from "./constants.js";

const HRESULTS = {
  E_UNEXPECTED,
  E_NOTIMPL,
  E_OUTOFMEMORY,
  E_INVALIDARG,
  E_ABORT,
  E_FAIL,
  E_ACCESSDENIED,
  CO_E_RELEASED,
  STG_E_FILENOTFOUND,
  STG_E_PATHNOTFOUND,
  STG_E_TOOMANYOPENFILES,
  STG_E_ACCESSDENIED,
  STG_E_DISKISWRITEPROTECTED,
  STG_E_WRITEFAULT,
  STG_E_READFAULT,
  STG_E_SHAREVIOLATION,
  STG_E_FILEALREADYEXISTS,
  STG_E_MEDIUMFULL,
  STG_E_INVALIDHEADER,
  STG_E_INVALIDNAME,
  STG_E_DOCFILECORRUPT,
  STG_E_DOCFILETOOLARGE,
};

/** The name of a failing `HRESULT`. */
export type TomErrorCode = keyof typeof HRESULTS;

/** What every failing call throws. The call has changed nothing. */
export class TomError extends Error {
  /** The `HRESULT`'s name, such as `"E_ACCESSDENIED"`. */
  readonly code: TomErrorCode;
  /** The `HRESULT`, unsigned, such as `0x80070005`. */
  readonly hresult: number;

  /** Makes an error whose `message` names the cause. */
  constructor(code: TomErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.name = "TomError";
    this.code = code;
    this.hresult = HRESULTS[code];
  }
}
