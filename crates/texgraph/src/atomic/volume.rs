//! What differs from one file system to another.

use std::fs::File;
use std::io;
use std::path::Path;

/// Waits until the file is stored, where a failure could come that late: a network disk may say
/// that it is full only now. A local one has said so already, and the wait takes milliseconds.
#[cfg(unix)]
pub fn sync(file: &File) -> io::Result<()> {
    use rustix::io::Errno;

    #[cfg(target_os = "linux")]
    {
        // ext2 to ext4, XFS, Btrfs, F2FS, ZFS, tmpfs and overlayfs.
        const LOCAL: [u32; 7] =
            [0xef53, 0x5846_5342, 0x9123_683e, 0xf2f5_2010, 0x2fc1_2fc1, 0x0102_1994, 0x794c_7630];
        if rustix::fs::fstatfs(file).is_ok_and(|volume| LOCAL.contains(&(volume.f_type as u32))) {
            return Ok(());
        }
    }
    // On macOS, `sync_all` would also drain the drive's own cache, which takes far longer.
    match rustix::io::retry_on_intr(|| rustix::fs::fsync(file)) {
        // Some file systems have no way to sync.
        Err(Errno::INVAL | Errno::NOSYS | Errno::NOTSUP) => Ok(()),
        synced => Ok(synced?),
    }
}

#[cfg(not(unix))]
pub fn sync(file: &File) -> io::Result<()> {
    match file.sync_data() {
        Err(error) if error.kind() == io::ErrorKind::Unsupported => Ok(()),
        synced => synced,
    }
}

/// Whether a folder is on a disk that Windows uses.
#[cfg(target_os = "linux")]
pub fn has_windows_names(folder: &Path) -> bool {
    // FAT, exFAT, the two drivers for NTFS, and SMB in its three versions.
    const WINDOWS: [u32; 7] =
        [0x4d44, 0x2011_bab0, 0x5346_544e, 0x7366_746e, 0x517b, 0xff53_4d42, 0xfe53_4d42];
    rustix::fs::statfs(folder).is_ok_and(|volume| WINDOWS.contains(&(volume.f_type as u32)))
}

#[cfg(not(target_os = "linux"))]
pub fn has_windows_names(_: &Path) -> bool {
    cfg!(windows)
}

/// Whether a file's owner or flags keep this process from writing to it.
#[cfg(unix)]
pub fn denies_writing(path: &Path) -> bool {
    use rustix::fs::{Access, access};
    use rustix::io::Errno;

    matches!(access(path, Access::WRITE_OK), Err(Errno::ACCESS | Errno::PERM))
}

#[cfg(not(unix))]
pub fn denies_writing(_: &Path) -> bool {
    false
}
