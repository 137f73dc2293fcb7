//! What passes between the main process and a worker.

use fa_io::batch::Interruption;
use serde::Serialize;
use serde::de::DeserializeOwned;

/// The work on one file.
pub trait Request: Serialize + DeserializeOwned {
    type Answer: Serialize + DeserializeOwned;

    #[cfg_attr(not(target_os = "linux"), allow(dead_code))]
    fn max_bytes(&self) -> usize;
}

pub type Reply<R> = Result<<R as Request>::Answer, Interruption>;
