//! Writing a file: beside other processes, with all that the file has, and when interrupted

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use crate::{Folder, SDIF};

const UNTIDY: &str = "@sdif 1.0\na   1\n";
const TIDY: &str = "@sdif 1.0\na 1\n";

#[test]
fn eight_edits_at_once_all_land() {
    let folder = Folder::with(&[]);
    for _ in 0..10 {
        folder.write("f.sdif", UNTIDY);
        let script =
            "for n in 1 2 3 4 5 6 7 8; do sdif edit f.sdif --set k$n 1 || echo failed & done
                      sdif fmt f.sdif >/dev/null || echo failed; wait";
        folder.run(script).prints("");
        folder
            .run("grep -c -e '^k' -e '^a 1' f.sdif; ls -A")
            .prints("9\nf.sdif\n");
    }
}

/// As Linux stores `user::rw- user:1234:rw- group::--- mask::rw- other::---`.
#[cfg(target_os = "linux")]
fn acl() -> Vec<u8> {
    let entries = [
        (1u16, 6u16, !0u32),
        (2, 6, 1234),
        (4, 0, !0),
        (16, 6, !0),
        (32, 0, !0),
    ];
    let mut bytes = 2u32.to_le_bytes().to_vec();
    for (tag, rights, id) in entries {
        bytes.extend(
            [
                &tag.to_le_bytes()[..],
                &rights.to_le_bytes(),
                &id.to_le_bytes(),
            ]
            .concat(),
        );
    }
    bytes
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs a file system with ACLs and extended attributes"]
fn a_write_keeps_the_acl_and_the_attributes_and_adds_none() {
    const ACCESS: &str = "system.posix_acl_access";
    let folder = Folder::with(&[("a.sdif", UNTIDY), ("plain.sdif", UNTIDY)]);
    xattr::set(folder.path("a.sdif"), ACCESS, &acl()).unwrap();
    xattr::set(folder.path("a.sdif"), "user.note", b"mine").unwrap();
    xattr::set(folder.path(""), "system.posix_acl_default", &acl()).unwrap();
    let inode = folder.path("a.sdif").metadata().unwrap().ino();
    folder.run("sdif fmt").exits(0);

    assert_eq!(
        [folder.read("a.sdif"), folder.read("plain.sdif")],
        [TIDY; 2]
    );
    assert_ne!(folder.path("a.sdif").metadata().unwrap().ino(), inode);
    let attribute = |file, name| xattr::get(folder.path(file), name).unwrap();
    assert_eq!(attribute("a.sdif", ACCESS), Some(acl()));
    assert_eq!(attribute("a.sdif", "user.note").unwrap(), b"mine");
    assert_eq!(attribute("plain.sdif", ACCESS), None);
}

#[test]
#[ignore = "needs root and setpriv, to act as another user"]
fn a_file_that_a_colleague_owns_is_written_in_place() {
    let folder = Folder::with(&[("a.sdif", UNTIDY)]);
    fs::copy(SDIF, folder.path("sdif")).unwrap();
    let script = "chown 1234:4321 . a.sdif && chmod 775 . && chmod 664 a.sdif
                  me='setpriv --reuid 1235 --regid 4321 --clear-groups ./sdif'
                  $me fmt a.sdif && $me edit a.sdif --set b 2 && ls -A";
    folder
        .run(script)
        .exits(0)
        .prints("reformatted a.sdif\na.sdif\nsdif\n");
    assert_eq!(folder.read("a.sdif"), format!("{TIDY}b 2\n"));
    let metadata = folder.path("a.sdif").metadata().unwrap();
    assert_eq!([metadata.uid(), metadata.mode() & 0o777], [1234, 0o664]);
}

#[test]
fn an_interrupt_leaves_no_temporary_file() {
    let names: Vec<_> = (0..200).map(|number| format!("{number}.sdif")).collect();
    let folder = Folder::with(&[]);
    let has_temporary = || {
        let mut entries = fs::read_dir(folder.path("")).unwrap().flatten();
        entries.any(|entry| entry.file_name().to_string_lossy().ends_with(".tmp"))
    };
    // A test that runs in the background has SIGINT ignored, and so has the command then.
    for (signal, must_end_it) in [(Signal::SIGTERM, true), (Signal::SIGINT, false)] {
        let is_ended = (0..if must_end_it { 50 } else { 1 }).any(|_| {
            names.iter().for_each(|name| folder.write(name, UNTIDY));
            let mut command = Command::new(SDIF);
            command.arg("fmt").current_dir(folder.path(""));
            let mut child = command
                .stdout(Stdio::null())
                .stderr(Stdio::null())
                .spawn()
                .unwrap();
            while child.try_wait().unwrap().is_none() {
                if has_temporary() {
                    kill(Pid::from_raw(child.id() as i32), signal).unwrap();
                    break;
                }
            }
            let status = child.wait().unwrap();
            assert!(!has_temporary());
            assert!(
                names
                    .iter()
                    .all(|name| [UNTIDY, TIDY].contains(&&*folder.read(name)))
            );
            status.signal() == Some(signal as i32)
        });
        assert!(is_ended || !must_end_it);
    }
}
