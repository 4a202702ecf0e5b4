use super::*;

fn file_count(folder: &Path) -> usize {
    fs::read_dir(folder).unwrap().count()
}

#[test]
fn a_failed_write_leaves_the_earlier_file_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("map.svg");
    write(&path, b"first").unwrap();
    let fail_halfway = |out: &mut dyn Write| {
        out.write_all(&[0; 2 * BUFFER_BYTES])?;
        Err(io::Error::other("the disk is full"))
    };
    assert!(write_with(&path, fail_halfway).is_err());
    assert_eq!(fs::read(&path).unwrap(), b"first");
    assert_eq!(file_count(folder.path()), 1);
}

#[test]
fn an_earlier_file_is_replaced() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("map.svg");
    write(&path, b"a long first picture").unwrap();
    write(&path, b"second").unwrap();
    assert_eq!(fs::read(&path).unwrap(), b"second");
}

#[test]
fn a_read_only_file_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("map.svg");
    write(&path, b"first").unwrap();
    let mut permissions = fs::metadata(&path).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    let error = write(&path, b"second").unwrap_err();
    assert_eq!(error.to_string(), "it is read-only");
    assert_eq!(fs::read(&path).unwrap(), b"first");
}

#[cfg(windows)]
mod windows {
    use std::os::windows::fs::OpenOptionsExt;

    use super::*;

    const FILE_SHARE_READ: u32 = 1;
    const FILE_SHARE_WRITE: u32 = 2;

    /// Excel lets others only read its file. Many viewers let them write it, but not replace it.
    #[test]
    fn a_file_that_another_program_has_open_is_kept_and_the_error_says_why() {
        for sharing in [FILE_SHARE_READ, FILE_SHARE_READ | FILE_SHARE_WRITE] {
            let folder = tempfile::tempdir().unwrap();
            let path = folder.path().join("cases.csv");
            write(&path, b"first").unwrap();
            let mut options = OpenOptions::new();
            let held = options.read(true).share_mode(sharing).open(&path).unwrap();
            let error = write(&path, b"second").unwrap_err().to_string();
            assert!(error.starts_with("another program has it open"), "{error}");
            assert_eq!(fs::read(&path).unwrap(), b"first");
            assert_eq!(file_count(folder.path()), 1);

            drop(held);
            write(&path, b"second").unwrap();
            assert_eq!(fs::read(&path).unwrap(), b"second");
        }
    }
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};
    use std::process::Command;

    use super::*;

    #[test]
    fn a_private_file_stays_private() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("map.svg");
        write(&path, b"first").unwrap();
        fs::set_permissions(&path, fs::Permissions::from_mode(0o600)).unwrap();
        write(&path, b"second").unwrap();
        let mode = fs::metadata(&path).unwrap().permissions().mode();
        assert_eq!(mode & 0o777, 0o600);
    }

    #[test]
    fn symbolic_and_hard_links_are_written_through() {
        let folder = tempfile::tempdir().unwrap();
        let [target, symbolic, hard] = ["a", "b", "c"].map(|name| folder.path().join(name));
        symlink("a", &symbolic).unwrap();
        write(&symbolic, b"the target is new").unwrap();
        assert_eq!(fs::read(&target).unwrap(), b"the target is new");
        fs::hard_link(&target, &hard).unwrap();
        write(&hard, b"second").unwrap();
        assert_eq!(fs::read(&symbolic).unwrap(), b"second");
        assert!(symbolic.is_symlink() && is_same_file(&symbolic, &hard));
    }

    #[test]
    fn a_pipe_gets_the_content_and_stays_a_pipe() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("map.svg");
        let status = Command::new("mkfifo").arg(&path).status().unwrap();
        assert!(status.success());
        let reader_path = path.clone();
        let reader = std::thread::spawn(move || fs::read(reader_path).unwrap());
        write(&path, b"picture").unwrap();
        assert!(fs::metadata(&path).unwrap().file_type().is_fifo());
        assert_eq!(reader.join().unwrap(), b"picture");
    }

    /// The test runs itself as a second process, which stages a file and then terminates itself.
    #[test]
    fn an_interrupt_leaves_no_temporary_file() {
        const FOLDER: &str = "PLUMBLINE_TEST_STAGING_FOLDER";
        if let Some(folder) = std::env::var_os(FOLDER) {
            let _usual = StagedFile::create(Path::new(&folder)).unwrap();
            let _named = StagedFile::create_named(Path::new(&folder)).unwrap();
            let kill = format!("kill -TERM {}", std::process::id());
            Command::new("sh").args(["-c", &kill]).status().unwrap();
            std::thread::sleep(std::time::Duration::from_secs(30));
            return;
        }
        let folder = tempfile::tempdir().unwrap();
        // A background job ignores some signals, and `env` gives them their default meaning again.
        let output = Command::new("env")
            .args(cfg!(target_os = "linux").then_some("--default-signal"))
            .arg(std::env::current_exe().unwrap())
            .arg("an_interrupt_leaves_no_temporary_file")
            .env(FOLDER, folder.path())
            .output()
            .unwrap();
        assert_eq!(output.status.code(), Some(130));
        assert_eq!(file_count(folder.path()), 0);
    }
}
