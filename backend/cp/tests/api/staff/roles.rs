//! What each role may do, and what the audit log says of it.

use pmed_client::Draft;
use pmed_client::api::StaffRole::{Author, Clinician};
use pmed_client::api::{AccountStatus, AuditSearch, Code, Role, Search, StaffRole, Terms};
use uuid::Uuid;

use super::hire;
use crate::doors::{Door, Tenant, all_doors};
use crate::world::{World, paper, refused};

/// The members who get through a hospital's route. Whatever is not named here concerns patients.
fn admitted(template: &str) -> &'static [StaffRole] {
    match template.split_once(' ').unwrap().1 {
        "/staff" | "/hospital-key" => &[],
        _ if template == "PUT /requests/{id}/grant" => &[Author],
        "/models" | "/service-bindings" | "/staff/keys" | "/staff/membership" => {
            &[Author, Clinician]
        }
        path if path.starts_with("/drafts") || path.starts_with("/models/") => &[Author],
        _ => &[Clinician],
    }
}

#[tokio::test]
async fn every_hospital_route_opens_only_for_its_role() {
    let world = World::new().await;
    let tenant = Tenant::new(&world).await;
    let owner = &tenant.care.hospital;
    let (author, _) = hire(&world, owner, "author", Author).await;
    let (clinician, _) = hire(&world, owner, "clinician", Clinician).await;
    let (_, post) = hire(&world, owner, "former", Clinician).await;
    owner.remove_staff(post).await.unwrap();
    let former = world.client.sign_in("former", super::PASSWORD).await.unwrap();
    let mut wrong = Vec::new();
    for (template, door) in all_doors() {
        let lists_patients = ["GET /requests", "GET /certificates"].contains(&template);
        if !matches!(door, Door::Hospitals | Door::Parties | Door::PartiesAndAdmins)
            && !lists_patients
        {
            continue;
        }
        let (route, body) = (tenant.route(template), tenant.body(template));
        for (member, role) in
            [(&former, None), (&author, Some(Author)), (&clinician, Some(Clinician))]
        {
            let may = role.map_or(template.ends_with("/staff/membership"), |role| {
                admitted(template).contains(&role)
            });
            let answer = world.send(Some(member), &route, Uuid::new_v4(), &body).await;
            let is_shut = answer.code() == Some(Code::Forbidden);
            let is_lost = role.is_some() && answer.code() == Some(Code::NotFound);
            if is_shut == may || is_lost || answer.status >= 500 {
                wrong.push(format!("{template} as {role:?}: {}", answer.body));
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[tokio::test]
async fn staff_work_in_the_hospitals_name_and_the_log_names_them() {
    let world = World::new().await;
    let owner = world.hospital().await;
    let draft = owner.save_draft(&Draft::new(paper())).await.unwrap().id;
    let (author, _) = hire(&world, &owner, "author", Author).await;
    let (clinician, _) = hire(&world, &owner, "nurse_1", Clinician).await;
    assert_eq!(author.account().status, AccountStatus::Active);
    assert_eq!(world.admin.hospitals().await.unwrap().len(), 1);
    refused(world.admin.approve_hospital(author.account().id).await, Code::NotFound);

    assert_eq!(author.draft(draft).await.unwrap().model, paper());
    let model = world.publish(&author, &paper()).await;
    assert_eq!(owner.open_model(model.model).await.unwrap().model, paper());
    let patient = world.account(Role::Patient, "Patient").await;
    let certificate = world.certify(&clinician, model, &patient, Terms::for_days(1, 1)).await;
    assert_eq!(certificate.service.hospital.id, owner.account().id);
    let form = patient.open_form(certificate.number).await.unwrap();
    let care = crate::world::Care { hospital: owner.clone(), model, patient, certificate, form };
    let _worker = world.work();
    care.answered(care.queued().await).await;

    world.admin.decline_hospital(owner.account().id).await.unwrap();
    refused(author.publish("Another", &paper(), None, |_| {}).await, Code::NotApproved);
    assert_eq!(author.reload_account().await.unwrap().status, AccountStatus::Declined);
    let waiting = world.account(Role::Hospital, "Waiting").await.account().id;
    world.admin.decline_hospital(waiting).await.unwrap();
    for search in [Search::page(Some("WAIT".into()), 9, 0), Search::page(None, 9, 1)] {
        let found = world.admin.search_hospitals(&search).await.unwrap();
        assert_eq!(found.iter().map(|hospital| hospital.id).collect::<Vec<_>>(), [waiting]);
    }

    let find = async |words: &str, before, limit| {
        let mut search = AuditSearch::default();
        (search.search, search.before, search.limit) = (Some(words.into()), before, limit);
        world.admin.search_audit(&search).await.unwrap()
    };
    let actions = async |words: &str| -> Vec<String> {
        find(words, None, None).await.into_iter().map(|record| record.entry.action).collect()
    };
    for (action, name, role) in
        [("model.published", "AUTHOR", Author), ("Request approved", "NURSE_1", Clinician)]
    {
        let [record] = &find(action, None, None).await[..] else { panic!("{action}") };
        assert_eq!(record.entry.actor_name.as_deref(), Some(name));
        assert_eq!(
            (record.staff_role, record.hospital_name.as_deref()),
            (Some(role), Some("Hospital"))
        );
    }
    assert_eq!(actions("hospital.sus").await, ["hospital.suspended"]);
    assert_eq!(actions(&waiting.to_string()).await, ["hospital.declined", "account.created"]);
    assert_eq!(actions("nurse_").await, ["request.approved", "staff.joined", "account.created"]);
    assert!(actions("listed service").await.contains(&"certificate.issued".into()));
    assert_eq!(actions("%").await, [""; 0]);
    let first = find("nurse", None, Some(2)).await;
    let rest = find("nurse", Some(first[1].entry.id), Some(2)).await;
    assert_eq!([first, rest].concat(), find("nurse", None, None).await);
}
